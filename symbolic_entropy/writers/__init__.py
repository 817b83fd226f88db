"""Tables, derivations and plots, out."""
