"""The pickle format. Stored pickles name this module and its functions, so none of them may move or change."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from polyff._runtime.lazy import load
from polyff._runtime.pickling import VERSION as VERSION
from polyff._runtime.pickling import check_version

if TYPE_CHECKING:
    from qring.forms import ClassGroup
    from qring.quadratic._class_group import IdealClassGroup
    from qring.quadratic._ideals import Ideal
    from qring.quadratic._ring import QuadraticRing


def restore_ring(version: int, d: int) -> Any:
    return restore_order(version, d, 1)


def restore_order(version: int, d: int, conductor: int) -> QuadraticRing:
    check_version(version)
    return load("qring.quadratic").QuadraticRing._of_squarefree(d, conductor)


def restore_field(version: int, ring: Any) -> Any:
    check_version(version)
    return ring.get_field()


def restore_element(version: int, ring: Any, a: int, b: int) -> Any:
    check_version(version)
    return ring(a, b)


def restore_ideal(version: int, ring: Any, generators: tuple[Any, ...]) -> Any:
    check_version(version)
    return ring.ideal(*generators)


def restore_fractional_ideal(
    version: int, ring: QuadraticRing, generators: tuple[object, ...], denominator: int
) -> Ideal:
    return restore_ideal(version, ring, generators) / denominator


def restore_class_group(version: int, ring: QuadraticRing, forms: ClassGroup) -> IdealClassGroup:
    check_version(version)
    return load("qring.quadratic").IdealClassGroup(ring, forms)


def restore_residues(version: int, ring: Any, modulus: Any) -> Any:
    check_version(version)
    return ring.residues(modulus)


def restore_poly(version: int, kind: Any, terms: dict[Any, Any], generators: tuple[Any, ...], domain: Any) -> Any:
    check_version(version)
    return kind.from_dict(terms, *generators, domain=domain)
