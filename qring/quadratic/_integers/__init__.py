"""The mathematics on plain integers: a discriminant and coordinates in, integers out. No object, and no SymPy.

D is the discriminant of an order Z + Z*w, so that w^2 = t*w + m with t = D & 1 and m = D >> 2. An element is a
``Pair`` and an ideal is a ``Lattice``. Their integers may be ``int`` or ``mpz``; long ones should be ``mpz``, and those
give ``mpz`` again. Nothing here checks a type.
"""
