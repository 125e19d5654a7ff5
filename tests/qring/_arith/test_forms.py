"""Reduction, composition and the walk round a cycle, against their definitions."""

import itertools
import math

import pytest

from polyff._runtime.policy import eagerly
from qring._arith import cycles
from qring._arith.cycles import basis_after, distance
from qring._arith.forms import (
    _MARGIN_BITS,
    KERNELS,
    _balanced,
    _shortened,
    compose,
    is_reduced,
    power,
    principal_form,
    reduce,
    reduced_forms,
    reduction,
    steps,
    then,
    undone,
)
from qring.errors import LimitError
from tests.qring._arith.paths import interpret, portable  # noqa: F401

pytestmark = pytest.mark.usefixtures("portable")


def discriminant(form):
    a, b, c = form
    return b * b - 4 * a * c


def is_valid(form):
    D = discriminant(form)
    return form[0] > 0 if D < 0 else math.isqrt(D) ** 2 != D


def changed(form, basis):
    (a, b, c), (p, q, r, s) = form, basis
    assert p * s - q * r == 1
    first, last = a * p * p + b * p * q + c * q * q, a * r * r + b * r * s + c * s * s
    return first, 2 * a * p * r + b * (p * s + q * r) + 2 * c * q * s, last


def meets_the_definition(a, b, c):
    D = b * b - 4 * a * c
    if D < 0:
        return abs(b) <= a <= c and (b >= 0 or -b < a < c)
    return b > 0 and b * b < D < (2 * abs(a) + b) ** 2 and max(2 * abs(a) - b, 0) ** 2 < D


def plain_path(form):
    """Move b into its interval, and swap the ends, until the form is reduced."""
    (a, b, _), D, path = form, discriminant(form), []
    root = math.isqrt(max(D, 0))
    while True:
        top = max(abs(a), root)
        b = top - (top - b) % (2 * abs(a))
        c = (b * b - D) // (4 * a)
        path.append((a, b, c))
        if meets_the_definition(a, b, c):
            return path
        a, b = c, -b


def gauss(form):
    return plain_path(form)[-1]


def dirichlet(first, second):
    return gauss(unreduced_product(first, second))


def unreduced_product(first, second):
    (a1, b1, _), (a2, b2, _), D = first, second, discriminant(first)
    common, weights = 0, []
    for n in (a1, a2, (b1 + b2) // 2):
        new = math.gcd(common, n)
        v = pow(n // new, -1, common // new) if common else n // new
        weights = [w * ((new - v * n) // common) for w in weights] + [v]
        common = new
    u, v, w = weights
    a, b = a1 * a2 // common**2, (u * a1 * b2 + v * a2 * b1 + w * (b1 * b2 + D) // 2) // common
    return a, b, (b * b - D) // (4 * a)


def disguised(form, rng, count):
    choices = rng.choice([[1, -1, 2, -2], [2, -2, 3, -3], [3], range(-9, 10), [2, 3, -2, 2**40]])
    for _ in range(count):
        form = changed(form, (0, 1, -1, rng.choice(choices)))
    return form


def random_form(rng, bits, sign):
    """A primitive one, whose discriminant has this sign and exactly so many bits. Its order is often not maximal."""
    while True:
        scale = rng.choice([1, 1, 2, 3, 6]) if bits > 12 else 1
        a, b = scale**2 * (rng.getrandbits(bits // 2 - 2) // scale**2 + 1), scale * rng.getrandbits(bits // 2 - 2)
        size = rng.choice([rng.randrange(2 ** (bits - 1), 2**bits), 2**bits - 1 - 4 * a])
        form = a, b, (b * b - sign * size) // (4 * a)
        D = discriminant(form)
        if is_valid(form) and math.gcd(*form) == 1 and D.bit_length() == bits and D * sign > 0:
            return form


def small_forms(size):
    return filter(is_valid, itertools.product(range(-size, size + 1), repeat=3))


def check_reduction(form):
    reduced, basis = reduction(form)
    assert reduced == gauss(form) == changed(form, basis) == reduce(form), form
    assert {*map(type, reduced + basis)} == {int}


def test_reduction_of_small_forms():
    for form in small_forms(6):
        check_reduction(form)
        assert is_reduced(*form) == meets_the_definition(*form)
        for sign in (1, -1) if (D := discriminant(form)) > 0 else (1,):
            assert principal_form(D, sign) == gauss((sign, D % 2, sign * (D % 2 - D) // 4))


@pytest.mark.parametrize("sign", [1, -1])
def test_reduction_of_long_forms(sign, rng):
    for bits in (6, 20, 61, 62, 63, 64, 65, 130) * 12:
        check_reduction(disguised(random_form(rng, bits, sign), rng, rng.choice([0, 1, 5, 12, 40])))
    for bits in (61, 62, 63, 64) * 5:  # coefficients at the end of a word
        a, b, c = random_form(rng, 8, sign)
        k = math.isqrt((2**bits - 2**40) // a) - b
        check_reduction(form := changed((a, b, c), (1, 0, k, 1)))
        check_reduction(form[::-1])
    for _ in range(60):  # all three are, and b has either sign
        x = math.isqrt(2**62) - rng.getrandbits(28)
        while math.gcd(x, y := rng.getrandbits(20)) > 1:
            pass
        s = pow(x, -1, y)
        check_reduction(changed((1, 0, -2 * sign), (x, y, (x * s - 1) // y - x, s - y)))
        check_reduction(changed((1, 0, -2 * sign), (x, y, (x * s - 1) // y, s)))


def test_composition_of_small_forms():
    classes = {}
    for form in small_forms(4):
        if math.gcd(*form) == 1:
            classes.setdefault(discriminant(form), []).append(form)
    for forms in classes.values():
        for first, second in itertools.product(forms, forms[::3]):
            assert compose(first, second) == dirichlet(first, second), (first, second)


@pytest.mark.parametrize("sign", [1, -1])
def test_composition_of_long_forms(sign, rng):
    for bits in (14, 40, 59, 60, 61, 62, 64, 66, 100, 300) * 3:
        forms = [random_form(rng, bits, sign)]
        for _ in range(8):
            first, second = (disguised(rng.choice(forms), rng, rng.choice([0, 0, 0, 1, 9])) for _ in range(2))
            for pair in (first, second), (first, first), (first, (first[0], -first[1], first[2])):
                assert (product := compose(*pair)) == dirichlet(*pair), pair
                assert {*map(type, product)} == {int}
            forms.append(compose(first, second))


@pytest.mark.parametrize("sign", [1, -1])
def test_powers(sign, rng):
    for bits, length in itertools.product((12, 60, 61, 66), (1, 2, 5, 63)):
        form, exponent = random_form(rng, bits, sign), rng.getrandbits(length) | 1 << length - 1
        expected = base = gauss(form)
        for digit in bin(exponent)[3:]:
            expected = dirichlet(expected, expected)
            expected = dirichlet(expected, base) if digit == "1" else expected
        assert power(form, exponent) == expected == power((form[0], -form[1], form[2]), -exponent)
        assert {*map(type, power(form, exponent))} == {int}
        assert power(form, 0) == principal_form(discriminant(form))


@pytest.mark.parametrize("sign", [1, -1])
def test_shortcuts_come_out_on_the_plain_path_near_its_end(sign, rng, monkeypatch):
    """So an indefinite form comes to the same reduced one."""
    monkeypatch.setattr("qring._arith.forms._plainly_reduced", lambda a, b, c, root: (a, b, c))
    left = []
    for _ in range(150):
        base = random_form(rng, rng.choice([70, 150]), sign)
        square = dirichlet(base, base)
        first, far = dirichlet(base, square), disguised(base, rng, 40)
        second = disguised(square, rng, rng.choice([0, 0, 0, 12]))
        if rng.random() < 0.2:  # b is short beside the root
            first = second = base[0], 1, -sign * (abs(base[2]) + 2**34)
        shortened, _ = _balanced(*far[:2], D := discriminant(far), math.isqrt(max(D, 0)))
        for start, reached in (far, shortened), (unreduced_product(first, second), compose(first, second)):
            path = plain_path(reached)
            assert sign < 0 or path == plain_path(start)[-len(path) :], start
            left.append(len(path))
    assert max(sorted(left[::2])[40], sorted(left[1::2])[40]) <= (2 if sign < 0 else 6)


def test_shortcuts_end_before_the_last_quotient_of_three_or_more():
    for modulus, residue in itertools.product((997, -1000), range(1, 498, 2)):
        expected, r0, r1, v0, v1 = (modulus, 0), abs(modulus), residue, 0, 1
        while r1 >= 2**_MARGIN_BITS:
            r0, r1, v0, v1 = r1, r0 % r1, v1, v0 - r0 // r1 * v1
            if r0 >= 3 * r1:
                expected = r1, v1
        u, y, v, z = _shortened(modulus, residue, 0, 1)
        assert (u, y) == expected and u * z - v * y == modulus and (v - residue * z) % modulus == 0


def test_the_list_of_reduced_forms():
    for D in (-3, -4, -12, -15, -23, -27, -48, -75):
        box = itertools.product(range(1, 7), range(-6, 7), range(1, 20))
        assert [*reduced_forms(D)] == [form for form in box if discriminant(form) == D and meets_the_definition(*form)]


def test_long_exponents(rng):
    for bits in (60, 61):
        form, exponent = random_form(rng, bits, -1), rng.getrandbits(63) | 1 << 62
        assert power(form, 2 * exponent + 1) == compose(power(power(form, exponent), 2), form)


def test_powers_of_indefinite_forms_are_those_of_release_0_2():
    assert power((3, 1, -(10**9) - 7), 7**50) == (1613, 109497, -1613)
    assert power((3, 1, -(10**30) - 7), -(7**200)) == (1507221583598613, 3118412670771503, -377433291749113)


def test_steps_from_any_form():
    for form in small_forms(5):
        k, *following = next(steps(*form))
        a, b, c = changed(form, (0, 1, -1, k))
        top = max(abs(a), math.isqrt(max(discriminant(form), 0)))
        assert following == [a, b, c] and top - 2 * abs(a) < b <= top


@pytest.mark.parametrize("quick_bits", [0, 100])
def test_changes_of_basis(quick_bits, monkeypatch):
    monkeypatch.setattr("qring._arith.forms.QUICK_BITS", quick_bits)
    form, first, second = (3, 5, -7), (2, 3, 7, 11), (5, -13, -3, 8)
    assert changed(form, then(first, second)) == changed(changed(form, first), second)
    assert then(first, undone(first)) == (1, 0, 0, 1)


def cycle_of(form):
    found = [form]
    while (form := gauss((form[2], -form[1], form[0]))) != found[0]:
        found.append(form)
    return found


def test_distances_on_small_cycles():
    classes = {}
    for form in small_forms(7):
        if discriminant(form) > 0 and meets_the_definition(*form):
            classes.setdefault(discriminant(form), []).append(form)
    for forms in classes.values():
        for form in forms[::2]:
            walk = [*cycle_of(form)[1:], form]
            assert [step[1:] for step in itertools.islice(steps(*form), len(walk))] == walk
            for a, b, c in forms:
                for signed, wanted in (True, [(a, b, c)]), (False, [(a, b, c), (-a, b, -c)]):
                    expected = next((count for count, each in enumerate(walk, 1) if each in wanted), None)
                    assert distance(form, (a, b, c), False, signed) == expected
            for count, each in enumerate([form, *walk]):
                assert changed(form, basis_after(form, count)) == each


WALK_BITS = [80, 121, 122, 123, 124, 126, 128]


@pytest.mark.parametrize("bits", WALK_BITS)
def test_walks_at_the_end_of_a_word(bits, rng):
    for form in gauss(random_form(rng, bits, 1)), principal_form(4 * (2 ** (bits - 2) - 3)):
        for count in (1, 2, 40, 512, 513, 1100):
            target = list(itertools.islice(steps(*form), count))[-1][1:]
            assert changed(form, basis_after(form, count)) == target
        assert 1100 % distance(form, target, False) == 0


def test_the_limit_is_on_the_steps(monkeypatch):
    form = principal_form(4 * 1000000007)
    length = len(cycle_of(form))
    assert length > 4096
    monkeypatch.setattr(cycles.CYCLE, "most", length)
    assert distance(form, form, False) == length
    monkeypatch.setattr(cycles.CYCLE, "most", length - 1)
    assert distance(form, form, True) == length
    with pytest.raises(LimitError, match=r"cycle of forms.*try this.*force=True"):
        distance(form, form, False, instead="try this")
    short = principal_form(4 * (10**400 + 1))
    assert distance(short, short, False) == 2


def check_forms(rng):
    test_reduction_of_small_forms()
    test_composition_of_small_forms()
    for sign in (1, -1):
        test_reduction_of_long_forms(sign, rng)
        test_composition_of_long_forms(sign, rng)
        test_powers(sign, rng)
    test_long_exponents(rng)
    test_powers_of_indefinite_forms_are_those_of_release_0_2()


def check_cycles(rng, monkeypatch):
    test_distances_on_small_cycles()
    for bits in WALK_BITS:
        test_walks_at_the_end_of_a_word(bits, rng)
    test_the_limit_is_on_the_steps(monkeypatch)


def test_the_kernels(rng, monkeypatch):
    with eagerly():
        check_forms(rng)
        check_cycles(rng, monkeypatch)


def test_the_source_of_the_kernels_of_forms(rng, monkeypatch):
    kernels = interpret(KERNELS, monkeypatch)
    reduce_words = kernels.reduce

    def checked(*words):
        assert max(map(abs, words)) < 2**62
        return reduce_words(*words)

    monkeypatch.setattr(kernels, "reduce", checked)
    check_forms(rng)


def test_the_source_of_the_kernels_of_cycles(rng, monkeypatch):
    kernels = interpret(cycles.KERNELS, monkeypatch)
    check_cycles(rng, monkeypatch)
    for bits in (12, 60, 122) * 20:
        form = gauss(random_form(rng, bits, 1))
        count, *words = kernels.word_basis(*form, math.isqrt(discriminant(form)), 1000)
        assert count < 1000 and max(map(abs, words)) < 2**63


def kernel_called(family, work):
    """The name of the first kernel that the work turns to. It does not run, and may not be tried unless it repays."""

    class CalledError(Exception):
        pass

    class Watched:
        def __getattr__(self, name):
            raise CalledError(name)

    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(vars(family), "compiled", Watched())
        work()
        patch.setitem(vars(family), "repays", lambda saving: True)
        try:
            work()
        except CalledError as called:
            return str(called)
    return None


def test_the_bounds_of_the_kernels_of_forms():
    def called(function, *arguments):
        return kernel_called(KERNELS, lambda: function(*arguments))

    for function in (reduce, reduction):
        inside = [(1, 0, 2**60 - 1), (1, 0, 1 - 2**60), (1, 2**32 - 2, 2**62 - 1), (2**62 - 1, 2**32 - 2, 1)]
        outside = [(1, 0, 2**60), (1, 0, -1 - 2**60), (1, 2**32, 2**62 + 1), (2**62 + 1, 2**32, 1)]
        assert {called(function, form) for form in inside} == {function.__name__}
        assert {called(function, form) for form in outside} == {None}
    for size, expected in (2**30 - 1, "compose"), (2**30, None):
        for form in (size, 1, 1), (-size, 1, 1), (1, size, size**2 // 4 + 1), (1, 0, size * 2**28):
            other = principal_form(discriminant(form))
            assert called(compose, form, other) == called(compose, other, form) == expected, form
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("qring._arith.forms.reduce", gauss)
        assert called(power, (1, 0, 2**58 - 1), 2**63 - 1) == "power"
        assert called(power, (1, 0, 2**58 - 1), 2**63) == "compose"
        assert called(power, (1, 0, 2**58), 2) is None


def test_the_bounds_of_the_kernels_of_cycles():
    for root, expected in (2**61 - 1, ["advance", "word_basis"]), (2**61 + 1, [None, None]):
        form = 1, root, -1
        works = (lambda form=form: distance(form, form, False)), (lambda form=form: basis_after(form, 1))
        assert [kernel_called(cycles.KERNELS, work) for work in works] == expected


def test_a_long_step_counts_for_more(monkeypatch):
    monkeypatch.setattr(cycles.CYCLE, "most", 16)
    assert distance((1, 2**61 - 2, -2), (1, 2**61 - 2, -2), False) == 2
    assert distance((1, 2**61 + 1, -1), (-1, 2**61 + 1, 1), False) == 1
    with pytest.raises(LimitError):
        distance((1, 2**63 + 1, -1), (-1, 2**63 + 1, 1), False)
