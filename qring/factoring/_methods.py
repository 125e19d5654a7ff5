"""The list of named methods. A line here makes a function public, and a choice of ``factor`` and of the command.

Each takes n, ``timeout``, and those of ``workers``, ``executor``, ``journal``, ``rng`` and ``force`` that it
wants, and returns a proper divisor or None.
"""

HOMES = {
    "trial_division": "_elementary.trial_division",
    "fermat": "_elementary.fermat",
    "lehman": "_elementary.lehman",
    "squfof": "_elementary.squfof",
    "pollard_rho": "_elementary.rho",
    "pollard_pm1": "_groups.pm1",
    "williams_pp1": "_groups.pp1",
    "ecm": "_groups.ecm",
    "dixon": "_squares.dixon",
    "cfrac": "_squares.cfrac",
    "quadratic_sieve": "_squares.quadratic_sieve",
    "siqs": "_squares.siqs",
}
