"""Shows the very trees that the kernel checks. No proof depends on this code."""
