"""What is estimated (h and F) apart from how (the coefficients)."""
