"""The pickle format. Stored pickles name this module and its functions, so none of them may move or change."""

from __future__ import annotations

from typing import Any

VERSION = 1


def _check(version: int) -> None:
    if version != VERSION:
        raise ValueError(f"this pickle has qring's format {version}, and this release reads {VERSION}; upgrade qring")


def restore_ring(version: int, d: int) -> Any:
    from qring.quadratic._ring import QuadraticRing

    _check(version)
    return QuadraticRing._of_squarefree(d)


def restore_field(version: int, ring: Any) -> Any:
    _check(version)
    return ring.get_field()


def restore_element(version: int, ring: Any, a: int, b: int) -> Any:
    _check(version)
    return ring(a, b)


def restore_ideal(version: int, ring: Any, generators: tuple[Any, ...]) -> Any:
    _check(version)
    return ring.ideal(*generators)


def restore_residues(version: int, ring: Any, modulus: Any) -> Any:
    _check(version)
    return ring.residues(modulus)


def restore_poly(version: int, kind: Any, terms: dict[Any, Any], generators: tuple[Any, ...], domain: Any) -> Any:
    _check(version)
    return kind.from_dict(terms, *generators, domain=domain)
