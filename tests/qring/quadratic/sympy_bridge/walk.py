"""Every public method and function of SymPy's polynomials and matrices: arguments for it, and its result as a value.

They are found by introspection. Arguments go by the parameter's name, so that a new method is called too.
"""

import functools
import inspect
import types

import sympy
from sympy import EX, QQ, Expr, MatrixBase, Poly, Rational
from sympy.abc import u, x, y
from sympy.polys import polytools
from sympy.polys.domains.domain import Domain
from sympy.polys.domains.gaussiandomains import GaussianElement
from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.domainscalar import DomainScalar
from sympy.polys.monomials import Monomial
from sympy.polys.polyclasses import ANP
from sympy.polys.polyoptions import Options
from sympy.polys.rings import PolyElement, PolyRing
from sympy.printing.precedence import PRECEDENCE

from qring.quadratic import QuadraticInteger

OWNERS = {"Poly": Poly, "PolyElement": PolyElement, "FracElement": FracElement, "DomainMatrix": DomainMatrix}
OPERATORS = [f"__{side}{name}__" for name in ("add", "sub", "mul", "truediv", "floordiv", "mod") for side in ("", "r")]
OPERATORS += ["__divmod__", "__pow__", "__neg__", "__eq__", "__call__"]
# On other polynomials SymPy would never end, or take seconds.
NEED_SIMPLE_ROOTS = ["sqf_norm", "all_roots", "real_roots", "which_real_roots", "which_all_roots", "same_root"]


def members():
    """Names such as Poly.gcd and polytools.gcd."""
    names = [
        f"polytools.{name}"
        for name, value in vars(polytools).items()
        if name[0] != "_" and inspect.isfunction(value) and value.__module__ == polytools.__name__
    ]
    for title, kind in OWNERS.items():
        defined = {name for base in kind.__mro__ if base.__module__.startswith("sympy.polys") for name in vars(base)}
        names += [f"{title}.{name}" for name in sorted(defined) if name[0] != "_" or name in OPERATORS]
    return names


class Samples:
    """The same operands in any domain that holds the generator w of a ring, in one of a few shapes.

    The shape 0 has one variable, or a square matrix; 1 has two variables, or a sparse matrix of lower rank; and 2 has
    one variable, no repeated factor and coprime operands, or a symmetric matrix. With ``fractions``, 1 and 2 have
    denominators.
    """

    def __init__(self, domain, w, shape, fractions):
        self.domain, self.shape, self.symbols = domain, shape, (x, y) if shape == 1 else (x,)
        self.ring = PolyRing(self.symbols, domain)
        self.w = w = domain.from_sympy(w)
        self.c = w + domain.convert(2)
        X, Y = self.ring.gens[0], self.ring.gens[-1]
        self.unit = unit = domain.convert(QQ(1, 2)) if fractions and shape else domain.one
        self.f, self.g = (
            lambda: ((X + w) ** 2 * (2 * X - 1) * self.c, (X + w) * (2 * X - 1)),
            lambda: ((X + Y * w) * (X * Y - w) * (unit * 3), (X + Y * w) * unit),
            lambda: (X**2 * unit - w * unit + 1, X * w + 3),
        )[shape]()
        self.simple = [X + w, (X + Y * w) * (X - 2), (2 * X - 1) * (X - 2) * unit][shape]

    def dense(self, f):
        return Poly.from_dict(dict(f), *self.symbols, domain=self.domain)

    def matrix(self, other=False):
        w, n = self.w, self.domain.convert
        rows = [
            [[n(2), w, n(0)], [w + 1, n(4), n(1)], [n(0), n(3), w - 2]],
            [[2 * w, n(0), n(4)], [w * w, n(0), 2 * w], [n(0), n(6), 2 * w + 2]],
            [[w, n(1), n(0)], [n(1), w, n(0)], [n(0), n(0), n(3)]],
        ][(self.shape + other) % 3]
        matrix = DomainMatrix([[entry * self.unit for entry in row] for row in rows], (3, 3), self.domain)
        return matrix.to_sparse() if self.shape == 1 else matrix

    def for_Poly(self):
        f, g, c = self.dense(self.f), self.dense(self.g), self.domain.to_sympy(self.c)
        roots = [-self.domain.to_sympy(self.w), 2, Rational(1, 2)]  # those of ``simple``
        by_name = {"g": g, "other": g, "q": g, "coeff": c, "a": c, "p": 3, "n": 2, "m": 2, "index": 0, "gen": x, "x": x}
        by_name |= {"domain": self.domain.get_field(), "modulus": 5, "monom": x, "candidates": roots}
        special = {
            "new": (f.rep, *self.symbols),
            "per": (g.rep,),
            "from_poly": (g,),
            "from_dict": (f.as_dict(), *self.symbols, {"domain": self.domain}),
            "from_list": ([c, 1], x, {"domain": self.domain}),
            "from_expr": (f.as_expr(), {"domain": self.domain}),
            "replace": (x, u),
            "homogenize": (u,),
            "slice": (x, 0, 2),
            "termwise": (lambda monomial, coefficient: 2 * coefficient, {"domain": self.domain}),
            "eval": (x, c),
            "__call__": (c,),
            "nth": (1,) * len(self.symbols),
            "eject": (y,),
            "shift_list": ([c] * len(self.symbols),),
            "transform": (g, g + 1),
            "refine_root": (0, 1),
            "match": (f.as_expr(),),
            "same_root": roots[:2],
        }
        return f, by_name, special

    def for_PolyElement(self):
        f, g, c, X = self.f.copy(), self.g.copy(), self.c, self.ring.gens[0]
        monomial = X.LM
        by_name = dict.fromkeys(["g", "G", "fv", "p1", "p2", "other"], g) | {"n": 2, "c": c, "a": c, "x": c, "p": c}
        by_name |= {"gen": X, "monom": monomial, "term": (monomial, c), "J": [2] * len(self.symbols), "element": X}
        by_name |= {"init": dict(g), "new_ring": self.ring.clone(domain=self.domain.get_field())}
        special = {
            "diff": (X,),
            "evaluate": (X, c),
            "subs": (X, c),
            "compose": (X, g),
            "coeff_wrt": (X, 1),
            "__call__": (c,),
            "__radd__": (c,),
            "__rsub__": (c,),
            "__rmul__": (c,),
            "shift_list": ([c] * len(self.symbols),),
            "str": (sympy.StrPrinter(), PRECEDENCE, "%s**%s", "*"),
        }
        return f, by_name, special

    def for_FracElement(self):
        field = self.ring.to_field()
        X = field.gens[0]
        f, g = field.new(self.g, self.f * (X.numer + 2)), field.new(self.f, self.g + 1)
        by_name = {"g": g, "c": Rational(1, 2), "n": -2, "x": X, "numer": self.f, "denom": self.g}
        by_name["new_field"] = PolyRing((x, y, u), self.domain).to_field()
        return f, by_name, {"evaluate": (X, self.c), "subs": (X, self.c), "__call__": (self.c,)}

    def for_DomainMatrix(self):
        A, B, c = self.matrix(), self.matrix(other=True), self.c
        by_name = {"B": B, "b": B, "rhs": B, "lamda": c, "denom": 2 * self.w, "n": 2, "i": 0, "j": 1, "p": [c, c, c]}
        by_name |= {"rowslist": [0, 2], "colslist": [1], "rep": B.rep, "rows": B.to_list(), "M": B.to_Matrix()}
        by_name |= {"domain": self.domain, "K": self.domain.get_field(), "shape": (3, 3), "diagonal": [c, c]}
        by_name |= {"elements": B.to_list_flat(), "dod": B.to_dod(), "dok": B.to_dok(), "func": lambda z: z * c}
        by_name |= {"items_sympy": by_name["M"].flat(), "elemsdict": by_name["M"].todod(), "nrows": 3, "ncols": 3}
        special = dict.fromkeys(["unify", "hstack", "vstack"], (B,)) | dict.fromkeys(["mul", "rmul", "__rmul__"], (c,))
        special |= {"from_list_sympy": (3, 3, by_name["M"].tolist()), "from_flat_nz": (*B.to_flat_nz(), self.domain)}
        special["__truediv__"] = (2,)
        return A, by_name, special

    def for_polytools(self):
        """In the shape 2 the operands are expressions with ``domain=``, wherever the function takes that."""
        f, g = self.dense(self.f), self.dense(self.g)
        by_name = {"f": f, "expr": f, "g": g, "p": 3, "n": 2, "s": 0, "t": 1, "G": [g]}
        by_name |= dict.fromkeys(["exprs", "seq", "F"], (f, g))
        special = {"gcd": (f, g), "lcm": (f, g), "cancel": ((f, g),), "intervals": (f,)}
        special |= dict.fromkeys(["gcd_list", "lcm_list"], ((f.expr, g.expr), *self.symbols, {"domain": self.domain}))
        special |= dict.fromkeys(NEED_SIMPLE_ROOTS, (self.dense(self.simple),))
        special["named_poly"] = (1, lambda n, K: [self.c, self.w], self.domain, "sample", (x,), True)
        special["terms_gcd"] = (f.as_expr() * x, *self.symbols, {"domain": self.domain})
        return polytools, by_name, special

    @functools.cached_property
    def _kept(self):
        return {}

    def prepare(self, name):
        """A call with no arguments. Raises KeyError for a parameter that has no sample yet."""
        title, _, member = name.partition(".")
        if title not in self._kept or title == "PolyElement":  # its methods can work in place
            self._kept[title] = getattr(self, f"for_{title}")()
        subject, by_name, special = self._kept[title]
        if member in ("drop", "to_poly"):
            subject = subject**0 * self.c
        if member in NEED_SIMPLE_ROOTS and title != "polytools":
            subject = self.dense(self.simple) if title == "Poly" else self.simple
        if not inspect.isroutine(getattr(OWNERS.get(title, polytools), member, None)):
            return lambda: getattr(subject, member)
        function = getattr(subject, member)
        parameters = list(inspect.signature(function).parameters.values())
        required = [p.name for p in parameters if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
        arguments = list(special[member]) if member in special else [by_name[parameter] for parameter in required]
        options = arguments.pop() if member in special and type(arguments[-1]) is dict else {}
        if title == "polytools" and self.shape == 2 and not options and "gens" in [p.name for p in parameters]:
            arguments, options = [*_as_expressions(arguments), x], {"domain": self.domain}
        return lambda: function(*arguments, **options)

    def value(self, result):
        """Nested lists of expressions, with nothing left of the domain's own types."""
        if isinstance(result, QuadraticInteger | PolyElement | FracElement | Poly | Monomial):
            return result.as_expr()
        if not self.domain.has_CharacteristicZero and self.domain.of_type(result):
            return self.domain.to_sympy(result)
        if isinstance(result, EX.dtype):
            return result.ex
        if isinstance(result, GaussianElement):
            return result.parent().to_sympy(result)
        if isinstance(result, ANP):
            return self.domain.get_field().to_sympy(result)
        if isinstance(result, DomainScalar):
            return result.to_sympy()
        if isinstance(result, Domain | PolyRing | Options) or hasattr(result, "ngens") or inspect.isroutine(result):
            return "a domain"
        if isinstance(result, MatrixBase):
            return result.tolist()
        if hasattr(result, "to_list"):
            return self.value(result.to_list())
        if isinstance(result, dict):
            return sorted(map(self.value, result.items()), key=_position)
        if isinstance(result, set):
            return sorted(map(self.value, result), key=_position)
        if isinstance(result, list | tuple | types.GeneratorType | sympy.GroebnerBasis) or hasattr(result, "__iter__"):
            return result if isinstance(result, str) else [self.value(part) for part in result]
        return result if result is None or result is NotImplemented or isinstance(result, bool) else sympy.S(result)

    def outcome(self, name):
        """The value, or the exception."""
        call = self.prepare(name)
        try:
            result = call()
            result = list(result) if isinstance(result, types.GeneratorType) else result
        except Exception as error:
            return error
        return self.value(result)


def _as_expressions(value):
    if isinstance(value, list | tuple):
        return type(value)(map(_as_expressions, value))
    return value.as_expr() if isinstance(value, Poly) else value


POINTS = [{x: Rational(37, 11), y: Rational(-13, 7), u: Rational(5, 3)}, {x: Rational(-2, 9), y: 5, u: 7}]


def at(expression, point=POINTS[0]):
    return complex(expression.xreplace(point).evalf(20))


def _position(value):
    if isinstance(value, list):
        return [_position(part) for part in value]
    if not isinstance(value, Expr):
        return str(value)
    number = at(value)
    return round(number.real, 9), round(number.imag, 9)


def close(a, b):
    return abs(a - b) <= 1e-12 * max(abs(a), abs(b), 1e-3)


def same(ours, theirs):
    """Two refusals agree. Expressions that are written differently are compared at two points."""
    if isinstance(ours, Exception) or isinstance(theirs, Exception):
        return isinstance(ours, Exception) and isinstance(theirs, Exception)
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(same, ours, theirs))
    if ours != theirs and isinstance(ours, Expr) and isinstance(theirs, Expr):
        return all(close(at(ours, point), at(theirs, point)) for point in POINTS)
    return ours == theirs
