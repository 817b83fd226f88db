"""The trusted kernel. It knows nothing of entropy."""
