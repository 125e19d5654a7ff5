import itertools

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from polyff import GFSR, LCG, LFSR, BinaryPoly, LimitError, UndecidedError, _lfsr
from polyff._recurrence import shortest_recurrence


def recurrence(feedback, state, count):
    """The output of a register, by its definition."""
    taps, bits = [k for k in range(1, feedback.bit_length()) if feedback >> k & 1], list(state)[::-1]
    while len(bits) < count:
        bits.append(sum(bits[-k] for k in taps) % 2)
    return bits[:count]


@pytest.mark.parametrize("degree", [1, 2, 7, 63, 64, 65, 200])
def test_lfsr_output_and_jumps(path, degree, rng):
    feedback, state = 1 << degree | rng.getrandbits(degree) | 1, [rng.getrandbits(1) for _ in range(degree)]
    register, expected = LFSR(feedback, state), recurrence(feedback, state, 1500)
    assert np.concatenate([register.bits(count) for count in (0, 1, 70, 929)]).tolist() == expected[:1000]
    register.jump(300)
    assert register.bits(100).tolist() == expected[1300:1400]
    register.jump(-1400)
    assert register.state.tolist() == state
    assert register.to_bytes(2) == np.packbits(expected[:16]).tobytes()


def test_lfsr_bits_across_blocks():
    register, other = LFSR("x^31 + x^3 + 1"), LFSR("x^31 + x^3 + 1")
    other.jump(600_000)
    assert register.bits(600_100)[600_000:].tolist() == other.bits(100).tolist()


def test_lfsr_is_galoiss_register():
    feedback, state = BinaryPoly.Str("x^9 + x^4 + x + 1"), [1, 0, 0, 1, 1, 0, 1, 0, 0]
    ours, theirs = LFSR(feedback, state), galois.FLFSR(feedback, state)
    assert (ours.feedback_poly, ours.characteristic_poly) == (theirs.feedback_poly, theirs.characteristic_poly)
    assert ours.bits(50).tolist() == theirs.step(50).tolist()
    assert ours.state.tolist() == theirs.state.tolist() == ours.to_galois().state.tolist()
    assert LFSR.from_galois(theirs).bits(20).tolist() == theirs.step(20).tolist()


def test_lfsr_periods_by_stepping():
    for feedback in range(3, 64, 2):
        degree = feedback.bit_length() - 1
        for state in itertools.product((0, 1), repeat=degree):
            bits = recurrence(feedback, state, 80)
            assert LFSR(feedback, state).period() == next(k for k in range(1, 40) if bits[k:] == bits[:-k])
    assert LFSR("x^521 + x^32 + 1").period() == 2**521 - 1


def test_lfsr_recovery():
    register = LFSR("x^521 + x^32 + 1", 3**300)
    bits = register.bits(1100)
    recovered = LFSR.from_output(bits)
    assert recovered.feedback_poly == register.feedback_poly
    assert recovered.bits(1100).tolist() == bits.tolist()
    with pytest.raises(UndecidedError, match="do not fix"):
        LFSR.from_output("0001")


def test_the_shortest_recurrence_by_trying_all():
    def follows(bits, f):
        r = f.bit_length() - 1
        return all(sum(bits[t + i] & f >> i for i in range(r + 1)) % 2 == 0 for t in range(len(bits) - r))

    for bits in itertools.product((0, 1), repeat=7):
        found = shortest_recurrence(bits)
        assert follows(bits, found)
        assert not any(follows(bits, f) for f in range(1, 1 << found.bit_length() - 1))


def test_the_limit_on_a_recovered_degree(monkeypatch):
    monkeypatch.setattr(_lfsr._RECOVERED_DEGREE, "most", 128)
    assert LFSR.from_output(LFSR("x^128 + x^7 + x^2 + x + 1").bits(600)).degree == 128
    bits = LFSR("x^129 + x^5 + 1", 3**80).bits(600)
    with pytest.raises(LimitError, match="force=True"):
        LFSR.from_output(bits)
    assert LFSR.from_output(bits, force=True).degree == 129


def test_lfsr_bad_input():
    for arguments, cause in ((("x^4 + x",), "constant term"), (("x^2+x+1", [1]), "2 bits"), (("x+1", [2]), "0 and 1")):
        with pytest.raises(ValueError, match=cause):
            LFSR(*arguments)


@pytest.mark.parametrize(("r", "s", "bits"), [(2, 1, 64), (7, 3, 5), (250, 103, 32), (521, 489, 64)])
def test_gfsr(r, s, bits, seed):
    generator, twin = GFSR(r, s, bits=bits, rng=seed), GFSR(r, s, bits=bits, rng=seed)
    assert np.bitwise_or.reduce(generator.state) == 2**bits - 1
    words = np.concatenate([generator.words(count) for count in (1, 5, 30_000, 2)])
    assert np.array_equal(words[r:], words[:-r] ^ words[s : s - r])
    twin.jump(20_000)
    assert np.array_equal(twin.words(50), words[20_000:20_050])
    assert twin.period() == 2**r - 1
    floats = generator.floats(1000)
    assert 0 <= floats.min() < 0.5 < floats.max() < 1


def test_gfsr_refuses_a_zero_column():
    with pytest.raises(ValueError, match="bit 1 is zero"):
        GFSR(3, 1, bits=2, state=[1, 0, 1])


def test_lcg_periods_by_stepping():
    for m in [*range(1, 19), 24, 27, 32]:
        for a, c, seed in itertools.product(range(m), range(m), (0, 1, 6)):
            seen, x = {}, seed % m
            while x not in seen:
                seen[x], x = len(seen), (a * x + c) % m
            generator = LCG(a, c, m, seed)
            assert (generator.preperiod(), generator.period()) == (seen[x], len(seen) - seen[x])
            assert generator.has_full_period() == (len(seen) - seen[x] == m)


@given(st.integers(), st.integers(), st.sampled_from([1, 97, 2**31 - 1, 2**32, 2**32 + 1, 2**64, 2**64 + 1]))
def test_lcg_output_and_jumps(a, c, m):
    expected = list(itertools.accumulate(range(200), lambda x, _: (a * x + c) % m, initial=5))[1:]
    generator, twin = LCG(a, c, m, 5), LCG(a, c, m, 5)
    assert generator.words(150).tolist() + generator.words(50).tolist() == expected
    twin.jump(199)
    assert next(twin) == expected[-1]
    assert all(0 <= value < 1 for value in generator.floats(70))


def test_large_lcg_periods(pari):
    assert LCG(6364136223846793005, 1, 2**64).period() == 2**64
    assert LCG(3, 0, 2**127 - 1).period() == pari.Mod(3, 2**127 - 1).znorder()


def test_randu_has_15_planes():
    randu = LCG(65539, 0, 2**31, 1)
    test, values = randu.spectral_test(3), randu.words(200_000).astype(np.int64)
    assert (test.planes, test.nu_squared) == (15, 118)
    assert len(set(np.convolve(values, test.vector[::-1], "valid").tolist())) == 15


@pytest.mark.parametrize("dimension", [2, 3, 5, 8])
def test_the_spectral_test_finds_paris_shortest_vector(pari, dimension):
    for a, m in ((16807, 2**31 - 1), (137, 256), (1664525, 2**32)):
        rows = [[m] + [0] * (dimension - 1)]
        rows += [[-pow(a, k, m)] + [int(j == k) for j in range(1, dimension)] for k in range(1, dimension)]
        basis = pari.matrix(dimension, dimension, [entry for row in rows for entry in row]).mattranspose()
        basis *= basis.qflll()
        least = (basis.mattranspose() * basis).qfminim(flag=2)[1].round()
        assert LCG(a, 1, m, 0).spectral_test(dimension).nu_squared == least
