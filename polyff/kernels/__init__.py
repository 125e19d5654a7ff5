"""Compiled code. Internal: nothing here is a public name."""
