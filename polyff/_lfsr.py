"""The linear feedback shift register over GF(2)."""

from __future__ import annotations

from typing import Any, Literal, Self, SupportsIndex

import galois
import numpy as np

from polyff._binary_poly import BinaryPoly
from polyff._gf2.bits import as_bits, from_bits, to_bits
from polyff._gf2.logarithm import steps_between
from polyff._gf2.plain import reverse
from polyff._recurrence import Recurrence, shortest_recurrence
from polyff._runtime.arguments import Divisors, as_choice, as_divisors, as_integer, brief
from polyff._runtime.limits import Limit
from polyff._runtime.pickling import Versioned
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from polyff.errors import UndecidedError

Form = Literal["fibonacci", "galois"]

_BLOCK_BITS = 1 << 18
# Berlekamp and Massey's method takes quadratic time, so it reads no more than it must.
_FIRST_PREFIX = 256

_RECOVERED_DEGREE = Limit("the degree of a register that is found from its output", 1 << 15)


def _register_poly(poly_like: Any, name: str) -> BinaryPoly:
    poly = BinaryPoly.Like(poly_like)
    if poly.degree == 0 or int(poly) % 2 == 0:
        raise ValueError(f"{name} must have positive degree and the constant term 1, unlike {brief(poly)}")
    return poly


def _checked_form(form: Form) -> Form:
    as_choice(form, "form", ("fibonacci", "galois"))
    return form


class LFSR(Versioned):
    """The register of ``galois.FLFSR``, or with ``form="galois"`` of ``galois.GLFSR``: the same arguments and names.

    In both forms, the feedback polynomial 1 + c1 x + ... + cr x^r gives the bits y[t] = c1 y[t-1] + ... + cr y[t-r].

    A Fibonacci register holds its next r outputs. A Galois register holds a polynomial, with ``state[i]`` for x^i, and
    each step multiplies that by x modulo the characteristic polynomial, which is the feedback polynomial reversed.

    Args:
        feedback_poly: Anything that ``BinaryPoly.Like`` takes, with the term 1.
        state: r bits, or an integer whose bit i is ``state[i]``. Its last bit comes out first. By default all are 1.
        form: "fibonacci" or "galois".

    >>> register = LFSR("1 + x + x^4", [0, 0, 0, 1])
    >>> register.bits(10).tolist(), register.period()
    ([1, 0, 0, 0, 1, 1, 1, 1, 0, 1], 15)
    """

    _ATTRIBUTES = ("_feedback", "_form", "_recurrence", "_initial", "_numerator")

    def __init__(self, feedback_poly: Any, state: Any = None, form: Form = "fibonacci") -> None:
        feedback = _register_poly(feedback_poly, "feedback_poly")
        self._feedback, self._form = feedback, _checked_form(form)
        self._recurrence = Recurrence(int(feedback.reverse()))
        self._initial = self._read_state((1 << feedback.degree) - 1 if state is None else state)
        self._numerator = self._initial

    def _read_state(self, state: Any) -> int:
        """The numerator of the sequence, which is also what a Galois register holds."""
        if hasattr(state, "__index__") and not isinstance(state, np.ndarray):
            value = as_integer(state, "state", minimum=0)
            if value >> self.degree:
                raise ValueError(f"state must be below 2^{self.degree}, not {brief(value)}")
        else:
            bits = as_bits(state, "state")
            if bits.size != self.degree:
                raise ValueError(f"state must have {self.degree} bits, the degree of feedback_poly, not {bits.size}")
            value = from_bits(bits)
        return value if self._form == "galois" else self._recurrence.numerator(value)

    def _held(self, numerator: int) -> int:
        return numerator if self._form == "galois" else self._recurrence.expand(numerator, self.degree)

    @classmethod
    def from_characteristic(cls, characteristic_poly: Any, state: Any = None, form: Form = "fibonacci") -> Self:
        """The register with this characteristic polynomial. In Galois form it multiplies by x modulo that.

        >>> register = LFSR.from_characteristic("x^16 + x^5 + x^4 + x^3 + 1", 0xFFFF, form="galois")
        >>> register.jump(8)
        >>> hex(register.state_integer)
        '0xe817'
        """
        return cls(_register_poly(characteristic_poly, "characteristic_poly").reverse(), state, form)

    @classmethod
    def Taps(cls, taps: Any, state: Any = None, form: Form = "fibonacci") -> Self:
        """The register with these ``taps``, a bit for each cell. For positions, see ``BinaryPoly.from_taps``.

        >>> LFSR.Taps([1, 0, 0, 1])
        LFSR('x^4 + x + 1', state=0xf)
        """
        bits = as_bits(taps, "taps")[:: -1 if _checked_form(form) == "galois" else 1]
        if not bits[-1:].any():
            raise ValueError(
                f"taps must {'begin' if form == 'galois' else 'end'} with 1, or one cell is never fed back"
            )
        return cls(from_bits(bits) << 1 | 1, state, form)

    @classmethod
    def from_output(cls, bits: Any, *, force: bool = False, timeout: float | None = None) -> Self:
        """The shortest register that gives these bits, set at their start, by Berlekamp and Massey's method.

        Args:
            bits: Zeros and ones, in a sequence or as text.
            force: Lifts the limit of 2^15 on the degree.

        Raises:
            UndecidedError: The bits are too few. A register of degree r takes 2r bits to fix.

        >>> LFSR.from_output("1000 1111 01")
        LFSR('x^4 + x + 1', state=0x8)
        """
        bits = as_bits(bits, "bits")
        if not bits.any():
            raise ValueError("bits must hold a 1: every register can give zeros")
        with within(timeout, "the search for the register"):
            return cls._recovered(bits, force)

    @classmethod
    def _recovered(cls, bits: np.ndarray, force: bool) -> Self:
        length = _FIRST_PREFIX
        while True:
            characteristic = BinaryPoly.Int(shortest_recurrence(bits[:length].tolist()))
            degree = characteristic.degree
            if degree and 2 * degree <= bits.size and int(characteristic) % 2:
                register = cls(characteristic.reverse(), bits[:degree][::-1])
                if np.array_equal(register.bits(bits.size), bits):
                    register.reset()
                    return register
            if length >= bits.size:
                break
            _RECOVERED_DEGREE.check(length // 2 + 1, force)  # a shorter one would have been found
            length *= 2
        if 2 * degree > bits.size:
            raise UndecidedError(
                f"{bits.size} bits do not fix a register: its degree is {degree} or more, which takes {2 * degree}"
            )
        lead = BinaryPoly.Int(int(characteristic) & -int(characteristic)).degree
        raise UndecidedError(f"the bits follow a short recurrence only after the first {lead}; drop those")

    @classmethod
    def from_galois(cls, register: galois.FLFSR | galois.GLFSR) -> Self:
        """The Fibonacci register whose output goes on as that of this one of galois's would.

        >>> LFSR.from_galois(galois.FLFSR(galois.Poly.Str("x^4 + x + 1")))
        LFSR('x^4 + x + 1', state=0xf)
        """
        if isinstance(register, galois.GLFSR):
            register = register.to_fibonacci_lfsr()
        if not isinstance(register, galois.FLFSR):
            raise TypeError(f"register must be a galois.FLFSR or galois.GLFSR, not {brief(register)}")
        return cls(register.feedback_poly, register.state)

    def to_galois(self) -> galois.FLFSR | galois.GLFSR:
        """The register of the galois package with this form and state.

        >>> LFSR("1 + x + x^4", form="galois").to_galois().state.tolist()
        [1, 1, 1, 1]
        """
        return (galois.GLFSR if self._form == "galois" else galois.FLFSR)(self._feedback, self.state)

    def to_galois_lfsr(self) -> Self:
        """The register in Galois form whose output goes on in the same way.

        >>> LFSR("1 + x + x^4").to_galois_lfsr()
        LFSR('x^4 + x + 1', state=0x8, form='galois')
        """
        return type(self)(self._feedback, self._numerator, "galois")

    def to_fibonacci_lfsr(self) -> Self:
        """The register in Fibonacci form whose output goes on in the same way.

        >>> LFSR("1 + x + x^4", 0x8, form="galois").to_fibonacci_lfsr()
        LFSR('x^4 + x + 1', state=0xf)
        """
        return type(self)(self._feedback, self._recurrence.expand(self._numerator, self.degree))

    @property
    def form(self) -> Form:
        """Either "fibonacci" or "galois"."""
        return self._form

    @property
    def field(self) -> type[galois.FieldArray]:
        """GF(2)."""
        return galois.GF2

    @property
    def feedback_poly(self) -> BinaryPoly:
        """1 + c1 x + ... + cr x^r."""
        return self._feedback

    @property
    def characteristic_poly(self) -> BinaryPoly:
        """The feedback polynomial reversed: x^r + c1 x^(r-1) + ... + cr."""
        return self._feedback.reverse()

    @property
    def degree(self) -> int:
        """The number of cells, r."""
        return self._recurrence.degree

    @property
    def order(self) -> int:
        """galois's name for the degree. It is not the ``period``."""
        return self.degree

    @property
    def taps(self) -> np.ndarray:
        """[c1, ..., cr] in Fibonacci form, and [cr, ..., c1] in Galois form."""
        return to_bits(int(self._feedback) >> 1, self.degree)[:: -1 if self._form == "galois" else 1]

    @property
    def state(self) -> np.ndarray:
        """The bits of the cells."""
        return to_bits(self.state_integer, self.degree)

    @property
    def state_integer(self) -> int:
        """The integer whose bit i is ``state[i]``."""
        return self._held(self._numerator)

    @property
    def initial_state(self) -> np.ndarray:
        """The state that ``reset`` goes back to."""
        return to_bits(self._held(self._initial), self.degree)

    def _stored(self) -> dict[str, Any]:
        return {
            "feedback": int(self._feedback),
            "first": self._recurrence.expand(self._initial, self.degree),
            "state": self._recurrence.expand(self._numerator, self.degree),
            "form": self._form,
        }

    def _restore(self, **stored: Any) -> None:
        LFSR.__init__(self, BinaryPoly.Int(stored["feedback"]), stored["first"])
        self._numerator = self._read_state(stored["state"])  # both are stored in Fibonacci form
        self._form = _checked_form(stored.get("form", "fibonacci"))

    @staticmethod
    def _from_unversioned(attributes: dict[str, Any]) -> dict[str, Any]:
        recurrence = attributes["_recurrence"]
        first, state = (recurrence.expand(attributes[name], recurrence.degree) for name in ("_initial", "_numerator"))
        return {"feedback": int(attributes["_feedback"]), "first": first, "state": state}

    def __repr__(self) -> str:
        form = ", form='galois'" if self._form == "galois" else ""
        return f"{type(self).__name__}('{self._feedback}', state={self.state_integer:#x}{form})"

    def reset(self, state: Any = None) -> None:
        """Go to this state, or back to the first.

        >>> register = LFSR("1 + x + x^4", 0x8)
        >>> register.jump(5)
        >>> register.reset()
        >>> register.state_integer
        8
        """
        self._numerator = self._initial if state is None else self._read_state(state)

    def _packed(self, count: int, timeout: float | None) -> np.ndarray:
        """The next bits, eight to a byte, from the top. The register moves only once they are all made."""
        packed, numerator = np.empty((count + 7) // 8, np.uint8), self._numerator
        block = max(_BLOCK_BITS, self.degree & -8)
        with within(timeout, "making the bits"), Progress("bits", count) as progress:
            for done in range(0, count, block):
                size = min(block, count - done)
                value = self._recurrence.expand(numerator, size)
                numerator = self._recurrence.after(numerator, value, size)
                data = (value << (-size % 8)).to_bytes((size + 7) // 8, "big")
                packed[done // 8 : done // 8 + len(data)] = np.frombuffer(data, np.uint8)
                progress.update(size)
        self._numerator = numerator
        return packed

    def bits(self, count: SupportsIndex, *, timeout: float | None = None) -> np.ndarray:
        """The next bits, as a ``uint8`` array of zeros and ones.

        >>> LFSR("1 + x + x^4", 0x8).bits(6)
        array([1, 0, 0, 0, 1, 1], dtype=uint8)
        """
        count = as_integer(count, "count", minimum=0)
        return np.unpackbits(self._packed(count, timeout), count=count)

    def step(self, steps: SupportsIndex = 1, *, timeout: float | None = None) -> galois.FieldArray:
        """``bits`` as galois gives them: over GF(2), and a scalar for one. Negative steps go back, latest bit first.

        >>> register = LFSR("1 + x + x^4", 0x8)
        >>> register.step(6).tolist(), register.step(-3).tolist()
        ([1, 0, 0, 0, 1, 1], [1, 1, 0])
        """
        steps = as_integer(steps, "steps")
        if steps >= 0:
            bits = self.bits(steps, timeout=timeout)
        else:
            with within(timeout, "making the bits"):
                (earlier,) = self._recurrence.jump([self._numerator], steps)
                bits = LFSR(self._feedback, earlier, "galois").bits(-steps)[::-1]
            self._numerator = earlier
        return galois.GF2(bits[0] if bits.size == 1 else bits)

    def to_bytes(self, count: SupportsIndex, *, timeout: float | None = None) -> bytes:
        """The next 8 * count bits, each byte filled from its top bit.

        >>> LFSR("1 + x + x^4", 0x8).to_bytes(2).hex()
        '8f59'
        """
        return self._packed(8 * as_integer(count, "count", minimum=0), timeout).tobytes()

    def jump(self, steps: SupportsIndex, *, timeout: float | None = None) -> None:
        """Skip so many bits, or go back if negative, in time that grows as log(steps).

        >>> register = LFSR("1 + x + x^4", 0x8)
        >>> register.jump(15 * 10**30 + 1)
        >>> register.state.tolist()
        [1, 0, 0, 0]
        """
        with within(timeout, "the jump"):
            (self._numerator,) = self._recurrence.jump([self._numerator], as_integer(steps, "steps"))

    def period(self, *, factors: Divisors = None, timeout: float | None = None) -> int:
        """The period from this state. It needs primes, and rests on them, as ``BinaryPoly.order`` does.

        >>> LFSR("1 + x^3", 0b001).period(), LFSR("1 + x^3", 0b111).period()
        (3, 1)
        """
        with within(timeout, "the search for the period"):
            return self._recurrence.period([self._numerator], as_divisors(factors))

    def steps_to(
        self, state: Any, *, factors: Divisors = None, force: bool = False, timeout: float | None = None
    ) -> int:
        """The least number of steps that lead to this state, as a discrete logarithm. The register does not move.

        Args:
            state: As for the constructor.
            factors: As for ``period``.
            force: Without it, only a near state is found if the period has a prime of more than 48 bits.

        Raises:
            ValueError: The state never comes.

        >>> register = LFSR("x^64 + x^4 + x^3 + x + 1", 1)
        >>> other = LFSR(register.feedback_poly, 1)
        >>> other.jump(10**18)
        >>> register.steps_to(other.state)
        1000000000000000000
        """
        target, known = self._read_state(state), as_divisors(factors)
        with within(timeout, "the count of steps"):
            steps = steps_between(self._numerator, target, self._recurrence.characteristic, known, force)
        if steps is None:
            raise ValueError(
                f"the register never reaches the state {brief(hex(self._held(target)))[1:-1]} from this one"
            )
        return steps

    def generating_function(self) -> tuple[BinaryPoly, BinaryPoly]:
        """The (g, f) for which the coming output y[0] + y[1] x + y[2] x^2 + ... is the power series g/f.

        f is the feedback polynomial, and g has a lower degree. The fraction is not reduced.

        >>> LFSR("1 + x + x^4", [0, 0, 0, 1]).generating_function()
        (BinaryPoly(x + 1, GF(2)), BinaryPoly(x^4 + x + 1, GF(2)))
        """
        return BinaryPoly.Int(reverse(self._numerator, self.degree)), self._feedback
