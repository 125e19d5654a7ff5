"""The search for irreducible and primitive trinomials, and its sieve."""

from polyff._trinomials.search import TrinomialResult

__all__ = ["TrinomialResult"]  # stored pickles look for it here
