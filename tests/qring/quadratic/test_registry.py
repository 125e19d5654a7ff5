import gc
import weakref

from qring import QuadraticRing
from qring.quadratic._ring import _rings


def test_a_ring_stays_the_same_while_it_is_used_and_no_longer():
    kept, dropped = QuadraticRing(-1000003)(1, 1), weakref.ref(QuadraticRing(-1000033))
    before = len(_rings._references)
    for n in range(1, 20_000):
        QuadraticRing.from_discriminant(-4 * n)
    gc.collect()
    assert QuadraticRing(-1000003) is kept.ring
    assert dropped() is None
    assert len(_rings._references) < 4 * before + 1000
