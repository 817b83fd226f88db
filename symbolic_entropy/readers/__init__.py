"""Typed formulas and data files, in."""
