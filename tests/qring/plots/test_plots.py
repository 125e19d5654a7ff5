import math
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from sympy.ntheory.primetest import is_gaussian_prime

from polyff import LCG
from qring import QuadraticRing, longint, plots
from qring.errors import LimitError, TimeLimitError
from tests.qring.cli.conftest import run  # noqa: F401

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def draw_and_close():
    pyplot.close("all")  # those of the examples in docstrings
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")


def points(ax):
    return {series.get_label(): {tuple(point) for point in series.get_offsets().tolist()} for series in ax.collections}


def test_the_gaussian_primes_are_sympys():
    drawn = points(plots.primes(-1, 9))
    assert set().union(*drawn.values()) == {
        (x, y) for x in range(-9, 10) for y in range(-9, 10) if is_gaussian_prime(x + y * 1j)
    }
    assert drawn["ramified"] == {(1, 1), (1, -1), (-1, 1), (-1, -1)}
    assert {abs(x + y) for x, y in drawn["inert"]} == {3, 7}


def test_other_rings():
    drawn = points(plots.primes(QuadraticRing(-3), 3))
    assert [round(x * x + y * y) for x, y in drawn["ramified"]] == [3] * 6
    assert {round(abs(x * x - y * y)) for x, y in points(plots.primes(5, 6))["ramified"]} == {5}
    assert points(plots.primes(-163, 1)) == {"split": set(), "inert": set(), "ramified": set()}


def test_an_order_has_its_own_pictures():
    order = QuadraticRing(-3, conductor=2)
    drawn = points(plots.primes(order, 5))
    assert {x for x, _ in drawn["inert"]} == {5, -5} and len(drawn["ramified"]) == 2  # 2 is not prime here
    assert "discriminant −12" in plots.classes(order).get_title()
    assert points(plots.liars(order, 49))["Fermat"] == points(plots.liars(-3, 49))["Fermat"]  # they differ only at 2


def test_definite_classes_lie_at_their_roots_by_genus():
    drawn = points(plots.classes(QuadraticRing(-14)))
    assert drawn["+ + (principal)"] == {(0, math.sqrt(56) / 2), (0, math.sqrt(56) / 4)}
    assert {round(6 * x) for x, _ in drawn["− −"]} == {2, -2}
    assert plots.classes(-56).get_legend().get_title().get_text().endswith("(−7/·), (8/·)")
    crowd = {point for name, each in points(plots.classes(-99995)).items() if name[0] in "+−" for point in each}
    assert len(crowd) == 116 and all(-0.5 <= x < 0.5 and x * x + y * y > 1 - 1e-9 for x, y in crowd)


def test_indefinite_classes_are_cycles():
    ax = plots.classes(12)
    assert [text.get_text() for text in ax.texts] == ["(1, 2, −2)", "(−2, 2, 1)", "(2, 2, −1)", "(−1, 2, 2)"]
    assert len(plots.classes(1345).lines) == 12


def test_the_command_draws_the_order_that_it_is_given(run):  # noqa: F811
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert run("plot", "classes", "--ring", -3, "--conductor", 6, "--output", "order.svg").status == 0
    assert "−108" in Path("order.svg").read_text(encoding="utf-8")
    assert "does not go with --ring" in run("plot", "classes", "--ring", 5, "--discriminant", 5).err


def test_liars():
    _, given = pyplot.subplots()
    assert plots.liars(2, 49, ax=given) is given
    assert (49, 0.5) in points(given)["Miller-Rabin"]
    assert (561, 1.0) in points(plots.liars())["Fermat"]


def test_randu_is_seen_along_its_planes():
    generator = LCG(65539, 0, 2**31)
    ax = plots.lcg_planes(generator, count=500)
    elevation, azimuth = math.radians(ax.elev), math.radians(ax.azim)
    sight = [math.cos(elevation) * math.cos(azimuth), math.cos(elevation) * math.sin(azimuth), math.sin(elevation)]
    assert np.dot(sight, [9, -6, 1]) == pytest.approx(0, abs=1e-9)
    assert "15 planes" in ax.get_title()
    assert generator.state == 1
    assert len(*points(plots.lcg_planes(LCG(137, 187, 256), 2)).values()) == 256


def test_timings(seed):
    measured = longint.measure_crossovers([2, 8])
    assert list(plots.crossovers(measured).lines[0].get_ydata()) == [t.schoolbook for t in measured.timings]
    rho, lehman = plots.factoring_times(20, methods=["pollard_rho", "lehman"], timeout=60, rng=seed).lines
    assert list(rho.get_xdata()) == [10, 15, 20]
    assert lehman.get_label() == "lehman"


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: plots.primes(-1, 10**6), LimitError),
        (lambda: plots.primes(-1, 500, timeout=0), TimeLimitError),
        (lambda: plots.liars(timeout=0), TimeLimitError),
        (lambda: plots.primes(4), ValueError),
        (lambda: plots.classes(-5), ValueError),
        (lambda: plots.classes(-(10**7)), LimitError),
        (lambda: plots.lcg_planes((1, 2, 3)), TypeError),
        (lambda: plots.lcg_planes(dimension=4), LimitError),
        (lambda: plots.factoring_times(methods=["nfs"]), ValueError),
    ],
)
def test_bad_input_opens_no_figure(call, error):
    with pytest.raises(error):
        call()
    assert not pyplot.get_fignums()
