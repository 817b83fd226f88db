"""Fast exact arithmetic and certified digits."""
