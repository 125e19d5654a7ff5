"""Quotients by an ideal: moduli, residue rings and fields, and the primality tests."""
