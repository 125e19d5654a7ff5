"""The checker against each theorem written out plainly: on small steps, both must name the same condition."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import gmpy2
import pytest
from gmpy2 import mpz

from qring.proofs import kummer
from qring.proofs._certificates import check_kummer, check_neighbours, checker
from qring.proofs._certificates.check_elliptic import _WINDOWED_BITS, add, by_windows, multiple
from qring.proofs._certificates.check_kummer import Quotient
from qring.proofs._certificates.checker import fault, is_small_prime
from qring.proofs._certificates.conditions import Unmet
from qring.proofs._certificates.steps import (
    Bls5Step,
    EllipticStep,
    KummerStep,
    MinusOneStep,
    MorrisonStep,
    PlusOneStep,
    PocklingtonStep,
    premises,
)

# The least strong pseudoprimes to the first 1, 2, ... 11 primes, and the least to 12, which is above 2^64.
STRONG_LIARS = [2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321]
STRONG_LIARS += [3825123056546413051, 318665857834031151167461]


def compare(steps, definition, outcomes):
    """``definition`` yields (whether it holds, words of its message). ``outcomes`` counts those that must be seen."""
    seen = set()
    for step in steps:
        expected, found = next((words for holds, words in definition(*step) if not holds), None), fault(step)
        assert found is None if expected is None else expected in (found or ""), (step, expected, found)
        seen.add(expected)
    assert (None in seen, len(seen)) == (True, outcomes), seen


def is_square(m):
    return m >= 0 and math.isqrt(m) ** 2 == m


def full_part(m, primes):
    return math.prod(math.gcd(m, p ** m.bit_length()) for p in primes)


def primes_of(pari, m):
    return [int(p) for p in pari.factor(m)[0]]


def test_small_primes(pari):
    assert list(checker._SMALL_BASES) == list(pari.primes(12))
    numbers = [*range(-3, 1500), *STRONG_LIARS, 3 * 1818530267, *range(2**64 - 100, 2**64 + 20), 2**65 - 49]
    assert [n for n in numbers if is_small_prime(n)] == [n for n in numbers if 1 < n < 2**64 and pari.isprime(n)]


def test_what_each_step_rests_on():
    assert premises(EllipticStep(101, 6, 4, 0, 0, 0)) == [24]
    assert (premises(MinusOneStep(101, 1, 2)), premises(PlusOneStep(101, 1, 2))) == ([100], [102])
    assert premises(MorrisonStep(101, 5, ((2, 7), (17, 9)))) == [2, 17]
    assert premises(KummerStep(101, 10, 4, 3, (-2,), (1,))) == []
    assert premises(MinusOneStep(101, 0, 2)) == [0]


def test_only_odd_numbers_above_2_have_steps():
    assert [n for n in range(-5, 9) if "odd and greater" not in fault(MinusOneStep(n, 0, 2))] == [3, 5, 7]


def pari_multiple(pari, p, a, x, y, k):
    """The coordinates of k(x, y) modulo the prime p, or none for the point at infinity."""
    point = pari(f"lift(ellmul(ellinit([{a}, {y * y - x**3 - a * x}], {p}), Mod([{x}, {y}], {p}), {k}))")
    return [int(coordinate) for coordinate in point] if len(point) == 2 else []


def test_elliptic_steps(pari, rng):
    def definition(n, t, s, a, x, y):
        yield n % 3, "multiple of 3"
        yield t * t < 4 * n, "t^2"
        yield s > 0 and (n + 1 - t) % s == 0, "positive divisor"
        q = (n + 1 - t) // s
        yield Decimal(q).sqrt() > Decimal(n).sqrt().sqrt() + 1, "must exceed"
        b = y * y - x**3 - a * x
        yield math.gcd(4 * a**3 + 27 * b * b, n) == 1, "4a^3"
        yield pari_multiple(pari, n, a, x, y, s), "sP"
        yield not pari_multiple(pari, n, a, x, y, s * q), "(n + 1 - t)P"

    def steps():
        for n in (3, 5, 7, 11, 13, 37, 101, 1009, 2**41 - 21):
            for _ in range(70):
                a, x, y = (rng.randrange(-n, 2 * n) for _ in range(3))
                t, b = rng.randint(-9, 9), y * y - x**3 - a * x
                if n > 3 and (4 * a**3 + 27 * b * b) % n and rng.random() < 0.7:
                    t = int(pari(f"ellap(ellinit([{a}, {b}], {n}))"))
                divisors = [s for s in range(1, 60) if (n + 1 - t) % s == 0]
                yield EllipticStep(n, t, rng.choice([*divisors, rng.randint(-2, 5)]), a, x, y)
        for n in (*range(5, 400, 6), 5**4, 7**4, 11**4):  # each side of the bound on q; a singular curve comes next
            for q in range(math.isqrt(n), math.isqrt(n) + 2 * math.isqrt(math.isqrt(n)) + 6):
                yield EllipticStep(n, (n + 1) % q, (n + 1) // q, 0, 0, 0)
        yield from (EllipticStep(25, t, 1, 0, 0, 0) for t in (-10, -9, 9, 10))
        yield from (EllipticStep(n, 1, n, 0, 0, 0) for n in (5, 23, 101))
        yield EllipticStep(1009, 0, 2, 1, 0, 0)  # a point of order 2

    compare(steps(), definition, 8)


@pytest.mark.parametrize("primes", [(13,), (101,), (2**89 - 1,), (101, 10007), (1000003, 2**61 - 1)])
def test_a_multiple_is_right_modulo_every_prime(primes, pari, rng):
    n, told = math.prod(primes), 0
    multipliers = [1, 2, 3, 31, 2**45, rng.getrandbits(_WINDOWED_BITS - 1), 2**_WINDOWED_BITS, 2**_WINDOWED_BITS + 3]
    multipliers += [first << _WINDOWED_BITS | rng.getrandbits(_WINDOWED_BITS) for first in range(15, 32)]
    for k in map(mpz, multipliers):
        a, x, y = (mpz(rng.randrange(n)) for _ in range(3))
        if math.gcd(4 * a**3 + 27 * (y * y - x**3 - a * x) ** 2, n) == 1:
            expected = [pari_multiple(pari, p, a, x, y, k) for p in primes]
            for way in (multiple, by_windows):
                try:
                    point = way((x, y), k, a, mpz(n))
                except Unmet:
                    assert len(primes) > 1
                else:
                    told += point is not None
                    if point is not None or way is multiple:
                        assert [[c % p for c in point or ()] for p in primes] == expected
                        assert all(0 <= c < n for c in point or ())
    assert told > 10 and (n < 10**9 or told == 50)


def test_a_multiple_of_a_point_is_kept_when_infinity_is_added():
    assert add((2, 3), None, 1, 101) == add(None, (2, 3), 1, 101) == (2, 3)


def bases_hold(n, factors):
    for p, base in factors:
        yield pow(base, n - 1, n) == 1, "base^(n - 1)"
        yield math.gcd(pow(base, (n - 1) // p, n) - 1, n) == 1, "- 1 must be coprime"


def listed_once(m, factors):
    primes = [p for p, _ in factors]
    return len(set(primes)) == len(primes) and all(p > 1 and m % p == 0 for p in primes)


def lists_of_factors(pari, rng, offset):
    """Every odd n up to a bound, and then products of two numbers that are 1 or -1 modulo something."""
    products = (
        (a * f + 1) * (b * f - offset) for f in (4, 6, 8, 9, 10, 16) for a in range(1, f, 2) for b in range(1, f + 2)
    )
    for n in itertools.chain(
        range(3, 400, 2), filter(lambda n: n % 2, products), (a * a * 4 * 49 + 1 for a in range(1, 9))
    ):
        primes = primes_of(pari, n + offset)
        for size in range(1, min(3, len(primes)) + 1):
            for chosen in itertools.combinations(primes, size):
                bases = rng.choices([rng.randrange(-n, n), rng.randrange(n), n - 1], k=size + 1)
                extra = rng.choices([(), (rng.randint(-2, 3),)], [12, 1])[0]
                yield n, tuple(zip(chosen + extra, bases, strict=False))


def test_pocklington_steps(pari, rng):
    def definition(n, factors):
        yield listed_once(n - 1, factors), "listed once"
        f = full_part(n - 1, dict(factors))
        yield f**3 > n, "n^(1/3)"
        yield not any((n - 1 - a * f) % (f * (a * f + 1)) == 0 for a in range(1, (n - 1) // f)), "no square"
        yield from bases_hold(n, factors)

    compare(itertools.starmap(PocklingtonStep, lists_of_factors(pari, rng, -1)), definition, 6)


def test_bls5_steps(pari, rng):
    def definition(n, factors):
        yield listed_once(n - 1, factors), "listed once"
        yield 2 in dict(factors), "2 must be among"
        f = full_part(n - 1, dict(factors))
        r = (n - 1) // f % (2 * f)
        yield n < 2 * f**3 + (r + 1) * f**2 + r * f + 1, "must be less than"
        yield not any(n % divisor == 0 for divisor in range(f + 1, n, f)), "no square"
        yield from bases_hold(n, factors)

    compare(itertools.starmap(Bls5Step, lists_of_factors(pari, rng, -1)), definition, 7)


def test_minus_one_steps(rng):
    def definition(n, s, base):
        yield s > 0 and (n - 1) % s == 0, "positive divisor"
        yield s * s < n - 1, "must exceed s"
        yield from bases_hold(n, [((n - 1) // s, base)])

    compare((MinusOneStep(n, s, rng.randrange(n)) for n in range(3, 150, 2) for s in range(-2, 13)), definition, 5)


def test_a_base_is_found_for_every_prime_and_no_composite(pari):
    for n in [*range(3, 600, 2), 1729, 2**64 + 13, 3 * 2**189 + 1]:
        step = PocklingtonStep(n, tuple((p, None) for p in primes_of(pari, n - 1)))
        assert (fault(step) is None) == bool(pari.isprime(n)), n
    assert fault(PocklingtonStep(43, ((2, None), (3, 1)))) is not None
    assert fault(PocklingtonStep(43, ((2, 3), (3, None), (7, 2)))) is None


def lucas(p, q, count):
    """U and V, from 0 to count."""
    u, v = [0, 1], [2, p]
    while len(u) <= count:
        u.append(p * u[-1] - q * u[-2])
        v.append(p * v[-1] - q * v[-2])
    return u, v


def test_morrison_steps(pari, rng):
    def definition(n, discriminant, factors):
        yield listed_once(n + 1, factors), "listed once"
        f = full_part(n + 1, dict(factors))
        yield (f - 1) ** 3 > n, "n^(1/3) + 1"
        splits = [(m // f, (n // m + 1) // f) for m in range(f + 1, n, f) if n % m == 0]
        yield not any(a <= b for a, b in splits), "c1^2 + 4c2"
        yield not splits, "(F - c1)^2"
        yield pari.kronecker(discriminant, n) == -1, "(D/n)"
        for base in dict.fromkeys(base for _, base in factors):
            yield math.gcd(base * base - discriminant, n) == 1, "P^2 - D"
            root = pari(f"Mod(Mod(1, {n}) * x, x^2 - ({discriminant}))")
            u = (base + root) ** 2 * pow(base * base - discriminant, -1, n)
            for q in (q for q, own in factors if own == base):
                yield (u ** (n + 1)).trace() == 2, "W(n + 1)"
                yield math.gcd(int((u ** ((n + 1) // q)).trace().lift()) - 2, n) == 1, "- 2 must be coprime"

    steps = (MorrisonStep(n, rng.randint(-9, 9), factors) for n, factors in lists_of_factors(pari, rng, 1))
    compare(steps, definition, 9)


def test_plus_one_steps(pari, rng):
    def definition(n, s, lucas_q):
        yield s > 0 and (n + 1) % s == 0, "positive divisor"
        q, p = (n + 1) // s, 2 if lucas_q % 2 else 1
        yield s % 2 == 0 and q % 2 == 1, "must be even"
        yield 2 * q - 1 > math.sqrt(n), "2q - 1"
        yield pari.kronecker(lucas_q, n) == -1, "(Q/n)"
        yield pari.kronecker(p * p - 4 * lucas_q, n) == -1, "4Q)/n)"
        _, v = lucas(p, lucas_q, n // 2 + 1)
        yield math.gcd(v[s // 2], n) == 1, "V(s/2)"
        yield v[(n + 1) // 2] % n == 0, "V((n + 1)/2)"

    divisors = ((n, s) for n in range(3, 200, 2) for s in range(-2, n + 2) if s < 4 or (n + 1) % s == 0)
    compare((PlusOneStep(n, s, rng.randint(-20, 20)) for n, s in divisors for _ in range(3)), definition, 8)


def test_powers_in_steps(monkeypatch):
    monkeypatch.setattr(check_neighbours, "_ONE_CALL_BITS", 0)
    for exponent in (0, 1, 2, 15, 16, 17, 0xFEDCBA9876543210, 3**100):
        assert check_neighbours.power(mpz(-7), mpz(exponent), mpz(1000003)) == pow(-7, exponent, 1000003)


def as_polynomial(pari, n, coefficients):
    return pari.Polrev([int(c) for c in coefficients]) * pari.Mod(1, n)


@pytest.mark.parametrize("threaded", [False, True])
def test_powers_in_a_quotient_ring(threaded, pari, rng, monkeypatch):
    monkeypatch.setattr(check_kummer, "_THREADED_SECONDS", 0 if threaded else 1)
    for _ in range(4 if threaded else 60):
        n, e = rng.choice([3, 9, 255, 2**32 - 1, 2**64 - 1, 2**89 - 1]), rng.choice([1, 1, 2, 3, 7, 8, 31])
        f = [rng.choice([0, -1, rng.randrange(-(n**2), n**2)]) for _ in range(rng.randint(1, 4))]
        s, exponent = rng.choice([0, 1, rng.randrange(-(n**2), n**2)]), rng.choice([0, 1, 2, rng.getrandbits(14)])
        modulus = as_polynomial(pari, n, [*f, 1]).subst("x", pari(f"x^{e}"))
        expected = (pari.Mod(as_polynomial(pari, n, [-s, 1]), modulus) ** exponent).liftall()
        found = Quotient(mpz(n), f, e, 2).power(s, mpz(exponent))
        assert found == ([int(c) for c in pari.Vecrev(expected)] if expected else [])


@pytest.mark.parametrize("length", [1, 2, 3, 4, 7, 8, 15, 16, 17, 31, 63, 127])
def test_the_greatest_coefficients_fit_their_slots(length):
    for n in (2**31 - 1, 2**64 - 1):
        square = Quotient(mpz(n), [1], 1)._square([mpz(n - 1)] * length)
        assert square == [(n - 1) ** 2 * min(k + 1, 2 * length - 1 - k) for k in range(2 * length)]


def test_units(pari, rng):
    for n in (3, 5, 7, 15, 49):
        for _ in range(60):
            f = [rng.randrange(n) for _ in range(rng.randint(1, 4))]
            ring = Quotient(mpz(n), f, 1)
            element = ring.plus([rng.randrange(n) for _ in f], [])
            is_unit = (
                math.gcd(int(pari.polresultant(pari.Polrev([*f, 1]), pari.Polrev(list(map(int, element))))), n) == 1
            )
            assert ring.is_unit(element) == is_unit or (is_unit and not pari.isprime(n))


def test_kummer_steps(pari, rng):
    def definition(n, e, c, c_minus, f, bases):
        yield not pari(f"ispower({n})"), "perfect power"
        yield f, "degree"
        yield bases, "must be a base"
        yield 0 <= c_minus <= c < e, "e > c"
        size, t = n ** len(f), e * len(bases)
        yield (size - 1) % e == 0, "e must divide"
        count = math.comb(t, c_minus) * math.comb(c, c_minus) * math.comb(t - c_minus + e - 1 - c, e - 1 - c)
        yield count >= size ** next(k for k in range(e + 1) if k * k >= Fraction(e, 3)), "binomials"
        whole, modulus = pari.Polrev([*f, 1]), as_polynomial(pari, n, [*f, 1])
        y = pari.Mod(as_polynomial(pari, n, [0, 1]), modulus)
        yield y ** (size - 1) == 1, "y^(n^d - 1)"
        for q in primes_of(pari, e):
            yield whole.polresultant((y ** ((size - 1) // q) - 1).liftall()) % n != 0, "- 1 must be a unit"
        for index, s in enumerate(bases):
            yield s % n, "s must be coprime"
            yield whole.subst("x", s**e) % n != 0, "s^e - y"
            yield all((s**e - other**e) % n for other in bases[:index]), "s^e - t^e"

    def steps():  # for a prime, the congruences hold
        for n, d in itertools.product((5, 7, 9, 13, 31, 37, 61, 211), (0, 1, 2, 3)):
            for e in (e for e in range(1, 75) if (n**d - 1) % e == 0 and (d or e < 3)):
                for _ in range(3):
                    c = rng.choice([e // 2, e // 2, rng.randint(-1, e)])
                    c_minus = rng.choice([2 * c // 3, rng.randint(-1, c + 1)])
                    f, bases = ([rng.randint(-n, n) for _ in range(k)] for k in (d, rng.choice([0, 1, 1, 2, 3, 5])))
                    yield KummerStep(n, e + (rng.random() < 0.05), c, c_minus, tuple(f), tuple(bases))
        for e in range(2, 40):  # each side of the inequality; y = 0 fails next
            for n in [p for p in range(e + 1, 4000, e) if pari.isprime(p)][::3]:
                c = rng.randrange(e)
                yield KummerStep(n, e, c, rng.randint(0, c), (0,), (1,) * rng.randint(1, 3))
        yield from (KummerStep(n, 2, 0, 0, (0,), (1,) * 5) for n in (7, 11, 13))  # the binomials are 11

    compare(steps(), definition, 11)


def test_the_published_shape_of_a_kummer_step_and_its_neighbour():
    step = KummerStep(31415926535897932384626433832795028841, 840, 419, 246, (-17,), (1,))
    assert "binomials" in fault(step._replace(c_minus=231))
    assert fault(KummerStep(10**9 + 7, 218, 108, 63, (10, 2), (1,))) is None
    assert fault(KummerStep(2**31 - 1, 66, 32, 19, (-7,), (1, 3, -5))) is None


def test_every_base_gets_its_congruence():
    """2047 passes for 1 and y = -1, and for 2 it does not."""
    assert "for s = 2" in next(unmet_after_the_side_conditions(KummerStep(2047, 2, 0, 0, (1,), (1, 2))))


def unmet_after_the_side_conditions(step):
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(check_kummer, "require", lambda holds, condition: holds or found.append(condition))
        check_kummer.check_kummer(step)
    return (condition for condition in found if "(x - s)^n" in condition)


def test_an_empty_list_is_never_packed(monkeypatch):
    """gmpy2 divides by its length, which kills the process on Windows and raises on arm64."""
    pack = gmpy2.pack
    monkeypatch.setattr(gmpy2, "pack", lambda values, bits: pack(values, bits) if values else 1 // 0)
    assert all(kummer(n, workers=1).certificate.verify() for n in (1009, 1019))
