"""How a hook is put in place, proved on an untested SymPy, and made to refuse where it fails.

A hook sees a call only if a quadratic ring, its field or a residue field is involved. Every other call goes to SymPy's
code with its arguments.
"""

from __future__ import annotations

import functools
import importlib
import inspect
import operator
import types
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy
from sympy import Poly, Tuple
from sympy.polys.domains.domain import Domain
from sympy.polys.fields import FracElement, FracField
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import DMP
from sympy.polys.polyoptions import Domain as DomainOption
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyElement, PolyRing

from qring.errors import UndecidedError
from qring.quadratic._field import QuadraticField
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._quotients.field_element import ResidueFieldElement
from qring.quadratic._quotients.residues import QuadraticResidues
from qring.quadratic._ring import QuadraticRing
from qring.quadratic._surd import Surd

TESTED_SYMPY = ("1.14",)

Function: TypeAlias = Callable[..., Any]  # one of SymPy's, which have no annotations
Filter: TypeAlias = Callable[[Sequence[object], Mapping[str, object]], bool]
Ours: TypeAlias = QuadraticRing | QuadraticField | ResidueField
Element: TypeAlias = Surd | ResidueFieldElement

_DOMAIN_READERS: list[tuple[type | types.UnionType, Function]] = [
    (Domain, lambda domain: domain),
    (Element, operator.methodcaller("parent")),
    (Poly, operator.attrgetter("rep.dom")),
    (DMP, operator.attrgetter("dom")),
    (PolyElement, operator.attrgetter("ring.domain")),
    (FracElement, operator.attrgetter("field.domain")),
    (PolyRing | FracField | DomainMatrix, operator.attrgetter("domain")),
    (Options, operator.methodcaller("get", "domain")),
]


def _find_reader(kind: type) -> Function | None:
    return next((read for known, read in _DOMAIN_READERS if issubclass(kind, known)), None)


_reader: Callable[[type], Function | None] = functools.cache(_find_reader)


def domain_of(value: object) -> Domain | None:
    read = _reader(type(value))
    return None if read is None else read(value)


def _bottom(domain: Domain | None) -> Domain | None:
    while domain is not None and domain.is_Composite:
        domain = domain.dom
    return domain


def as_domain(value: Any) -> Any:
    """The field that ``K.residues(P)`` stands for. Any other value comes back as it is."""
    return ResidueField(value._domain, value.modulus) if isinstance(value, QuadraticResidues) else value


def ground(value: object) -> Ours | None:
    """The domain of ours at the bottom of a domain, element, polynomial or matrix, if there is one."""
    domain = _bottom(domain_of(value))
    return domain if isinstance(domain, Ours) else None


def finding(kind: type | types.UnionType) -> Filter:
    """A call in which a domain of this kind is at the bottom of some argument."""

    def applies(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
        for value in (*arguments, *options.values()) if options else arguments:
            if (read := _reader(type(value))) is not None and isinstance(_bottom(read(value)), kind):
                return True
        return False

    return applies


def over(kind: type | types.UnionType) -> Filter:
    """A call in which the domain itself is of this kind, and not polynomials over it."""

    def applies(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
        for value in (*arguments, *options.values()) if options else arguments:
            if (read := _reader(type(value))) is not None and (domain := read(value)) is not None:
                return isinstance(domain, kind)
        return False

    return applies


in_arguments = finding(Ours)


def first_is_element(arguments: Sequence[object], options: Mapping[str, object]) -> bool:
    return isinstance(arguments[0], Element) if arguments else False


def anywhere(arguments: Sequence[object], options: Mapping[str, object], within: Filter = in_arguments) -> bool:
    """Also in a list of operands, and in the option ``domain`` before SymPy has read it."""
    values = []
    for value in (*arguments, options) if options else arguments:
        if type(value) is dict:
            value = value.get("domain")
            if isinstance(value, str) and value.startswith(QuadraticRing.alias):
                value = DomainOption.preprocess(value)
            values.append(as_domain(value))
        elif isinstance(value, (list, tuple, set, Tuple)):
            values.extend(value)
        else:
            values.append(value)
    return within(values, {})


@dataclass
class Hook:
    """One change to SymPy.

    Attributes:
        purpose: What needs it, in words.
        targets: The functions that it replaces, each as ``module:function`` or ``module:Class.method`` below
            ``sympy``. With a leading ``+``, SymPy has none, and it is added.
        replacement: Takes SymPy's function, and then that function's arguments.
        proof: Whether the known answers come out. None for a hook that only saves time, and is dropped if in doubt.
        entrances: If the targets are internal, the public functions that rely on them. They refuse if it fails.
        applies: Whether a call concerns a quadratic ring.
        action: What a call that concerns one gets now. None leaves it to SymPy.
    """

    purpose: str
    targets: Sequence[str]
    replacement: Function
    proof: Callable[[], bool] | None
    entrances: Sequence[str]
    applies: Filter
    action: Function | None = None

    def is_proved(self) -> bool:
        try:
            return self.proof is not None and bool(self.proof())
        except Exception:
            return False

    def message(self) -> str:
        return (
            f"qring has switched off {self.purpose} over quadratic rings: its check fails on SymPy "
            f"{sympy.__version__}. Upgrade qring, or install 'sympy=={TESTED_SYMPY[-1]}.*'"
        )

    def refuse(self, *arguments: object, **options: object) -> None:
        raise UndecidedError(self.message())


class Hooks(list[Hook]):
    def add(
        self,
        purpose: str,
        *targets: str,
        proof: Callable[[], bool] | None,
        entrances: Sequence[str] = (),
        applies: Filter = in_arguments,
    ) -> Callable[[Function], Function]:
        def register(replacement: Function) -> Function:
            self.append(Hook(purpose, targets, replacement, proof, entrances, applies))
            return replacement

        return register


def _trampoline(*arguments: object, _qring: tuple[Hook, Filter, Function], **options: object) -> object:
    """The body of every hooked function. It runs among SymPy's globals, so it takes all that it needs as a default."""
    hook, applies, original = _qring
    if hook.action is not None and applies(arguments, options):
        return hook.action(original, *arguments, **options)
    return original(*arguments, **options)


def _yielding(*arguments: object, _qring: tuple[Hook, Filter, Function], **options: object) -> Iterator[object]:
    """The same for a generator, whose code Python lets only that of another generator replace."""
    hook, applies, original = _qring
    if hook.action is not None and applies(arguments, options):
        yield from hook.action(original, *arguments, **options)
    else:
        yield from original(*arguments, **options)


def _wrapper(hook: Hook, applies: Filter, original: Function) -> Function:
    wrapper = types.FunctionType(_trampoline.__code__, globals())
    wrapper.__kwdefaults__ = {"_qring": (hook, applies, original)}
    return functools.wraps(original)(wrapper)


def _replace(path: str, hook: Hook, applies: Filter) -> bool:
    """Put the hook in the way of one function. False if SymPy has no such function."""
    module, _, qualified = path.lstrip("+").partition(":")
    *classes, name = qualified.split(".")
    try:
        owner = functools.reduce(getattr, classes, importlib.import_module(f"sympy.{module}"))
        target = (lambda *arguments: None) if path.startswith("+") else inspect.getattr_static(owner, name)
    except (ImportError, AttributeError):
        return False
    if isinstance(target, classmethod):
        setattr(owner, name, classmethod(_wrapper(hook, applies, target.__func__)))
    elif inspect.isfunction(target) and target.__globals__ is vars(owner) and not target.__closure__:
        # Other modules, and users, have imported it by name already. So the function object itself must change.
        original = types.FunctionType(target.__code__, target.__globals__, target.__name__, target.__defaults__)
        original.__kwdefaults__ = target.__kwdefaults__
        functools.update_wrapper(original, target)
        if not hasattr(target, "__wrapped__"):
            del original.__wrapped__  # type: ignore[attr-defined]
        target.__wrapped__ = original  # type: ignore[attr-defined]
        target.__kwdefaults__ = {**(target.__kwdefaults__ or {}), "_qring": (hook, applies, original)}
        target.__code__ = (_yielding if inspect.isgeneratorfunction(target) else _trampoline).__code__
    else:
        setattr(owner, name, _wrapper(hook, applies, target))
    return True


def install_all(hooks: Sequence[Hook]) -> None:
    """On a SymPy that the suite has not tested, each hook must then prove itself, or else prove needless."""
    if "from_QuadraticRing" in vars(Domain):
        return
    found = [[_replace(path, hook, hook.applies) for path in hook.targets] for hook in hooks]
    for hook in hooks:
        hook.action = hook.replacement
    if ".".join(sympy.__version__.split(".")[:2]) in TESTED_SYMPY and all(map(all, found)):
        return
    for hook, places in zip(hooks, found, strict=True):
        if hook.is_proved():
            continue
        hook.action = None
        if hook.proof is None or hook.is_proved():
            continue
        hook.action = hook.refuse
        gates = [_replace(path, hook, anywhere) for path in hook.entrances]
        if not any(places + gates):
            warnings.warn_explicit(hook.message(), RuntimeWarning, "qring", 0)
