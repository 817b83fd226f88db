"""Definitions and their proofs, one topic a file, and the ledger of claims."""
