"""Checking formulas, estimating from counts, bias and variance."""
