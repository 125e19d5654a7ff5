"""Conversion from other numbers and from text, and printing."""
