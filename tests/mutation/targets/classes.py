"""Class numbers by counting, groups by relations or by the sieve, and the conductor's formula."""

FORMS = "qring.forms"
TESTS = "tests/qring/forms"


def tests(file, *words):
    return tuple(f"{TESTS}/{file}.py::test_{word}" for word in words)


TWIN = tests("test_counting", "the_twin", "a_quotient", "short_cycles", "long_cycles")
ORDERS = tests("test_orders", "the_formula", "the_kernel", "generators_need", "a_large_prime")

TARGETS = [
    (f"{FORMS}._counted.period", "stride", TWIN),
    (f"{FORMS}._counted.single", "field_numbers _share period _long_strides", TWIN),
    (f"{FORMS}._counted.single", "_compiled_shares", tests("test_kernel_texts", "slices")),
    (
        f"{FORMS}._counted.kernel",
        "prime_root _quotient _count _factor _tree _list _mark share short small",
        tests("test_kernel_texts", "small_fields", "fields_past", "slices"),
    ),
    (f"{FORMS}._counted.interval_kernel", "_count _interval _divisor class_", tests("test_kernel_texts", "intervals")),
    (f"{FORMS}._counted.window_kernel", "add _add fill", tests("test_kernel_texts", "windows")),
    (f"{FORMS}._counted.windows", "columns _sizes _fund _totals _keep _slices", tests("test_kernel_texts", "windows")),
    (f"{FORMS}._shapes", "", tests("test_group", "the_invariants")),
    (f"{FORMS}._sylow", "", (*tests("test_orders", "a_basis"), *ORDERS)),
    (f"{FORMS}._proved", "presentation _principal _missing", tests("test_proved", "each_element", "the_proof_repairs")),
    (f"{FORMS}._orders", "Order order_of numbers_of units_of", ORDERS),
    (f"{FORMS}._residue_classes", "Local generator unit _number _next", ORDERS),
    (f"{FORMS}._extension", "Extension invariants Conductor lifted _in_field _prime kernel", ORDERS),
    (f"{FORMS}._sieved.analytic", "generation log _error _weighted", (f"{TESTS}/_sieved/test_analytic.py",)),
    (
        f"{FORMS}._sieved.search",
        "presentation _log_volume _Search.group _Search.reach",
        tests("_sieved/test_search", "only_a_first", "what_the_conductor", "a_multiple", "a_group_", "every_prime"),
    ),
    (f"{FORMS}._sieved.units", "Ball _lengths _combined _common", tests("_sieved/test_search", "a_regulator")),
]

HARMLESS = {
    "A discriminant is never -1, 0 or 1, and a sign or the norm of a unit is never 0.": [
        *("field_numbers: discriminant <=", "field_numbers: discriminant < 1", "field_numbers: discriminant < -1"),
        *("_share: discriminant <=", "_share: discriminant < 1:", "_share: discriminant < -1:"),
        *("_tree: discriminant <=", "_tree: discriminant < 1:", "_tree: discriminant < -1:", "_tree: 1 else total"),
        *("share: discriminant <=", "share: discriminant < 1", "share: discriminant < -1"),
        *("small_field: discriminant <=", "small_field: discriminant < 1", "small_field: discriminant < -1"),
        *("columns: >= 0 else -1", "columns: window.start > 1", "columns: > -1 else -1", "columns: if sign <= 0:"),
        *("columns: if sign < 1:", "_totals: + (sign >= 0)", "_totals: + (sign > -1)", "_totals: if sign <= 0:"),
        *("_totals: if sign < 1:", "invariants: discriminant >=", "invariants: discriminant > 1:"),
        *("invariants: discriminant > -1:", "order_from: >= 0 and (norm", "order_from: 1 and (norm >"),
        *("order_from: and (norm >=", "order_from: and (norm > -1)", "_by_genera: >= 0 and (not"),
        *("_by_genera: 1 and (not narrow)", "_by_genera: (min(found) <=", "_by_genera: (min(found) < 1):"),
        *("_by_genera: (min(found) < -1):", "presentation: (discriminant >="),
    ],
    "The lists have the same length.": [
        *("Sylow._log: [x + y for x", "Sylow._with_top: strict=False)]", "Sylow._divided: strict=False):"),
        "Sylow._top_log: strict=False)]",
    ],
    "It only chooses between ways that give the same result, or sets the size of a step, a table or a slice.": [
        *("stride: list(range(STRIDE))[:1]:", "stride: list(range(STRIDE))[:-1]:", "stride: LARGE: => if True:"),
        *("stride: if product >=", "stride: if product <", "field_numbers: < _KERNEL_BITS"),
        *("field_numbers: <= _KERNEL_BITS and", "field_numbers: False else _shares)(discriminant"),
        *("period: KERNELS.repays(_CALL_SECONDS): => if False:", "period: discriminant < SMALL:"),
        *("period: <= SMALL and", "_long_strides: bits = 65", "_long_strides: bits = 63"),
        *("_compiled_shares: min(_SLICE, 1 +", "_compiled_shares: max(_SLICE, 1", "_compiled_shares: min(_SLICE, 2"),
        *("_compiled_shares: high = max(low", "prime_root: _TABLED: => if False:", "prime_root: p <= _TABLED:"),
        *("_quotient: if False else", "_quotient: p <= _TABLED", "_tree: LARGE: => if True:", "_tree: if product >="),
        *("_tree: if product <", "share: _TABLED): => if False:", "share: 2 * p < root", "share: and bound < 1"),
        *("share: (p > _TABLED):", "share: <= _TABLED):", "_count_primes: size = 1", "_divisor: (isqrt(high +"),
        *("_divisor: 2, np.int64(0))", "_divisor: 0, np.int64(0))", "_divisor: 1: => if False:"),
        *("_divisor: if u == 0:", "add_definite: => if False:", "add_definite: 4 * a * a <="),
        *("add_definite: if 5 * a * a", "add_definite: and 4 * a <=", "add_definite: < low and 4 +"),
        *("add_definite: a < low and 5", "add_definite: a < low and 3", "add_indefinite: LARGE: => if True:"),
        *("add_indefinite: 1] >= LARGE:", "add_indefinite: cells[place, 1] <", "_totals: (int(sizes[0]) & 4"),
        *("_totals: 1, 2 + bound", "_totals: bound + 1, 3", "_totals: bound + 1, 1"),
        *("_keep_primitive: if set((factors", "_keep_primitive: if -low // (f", "_keep_primitive: f) <= high +"),
        *("_slices: count = max(2", "_slices: count = max(1", "invariants: if False else", "invariants: exponent == 0"),
        *("invariants: if prime == 1", "invariants: 0: => if True:", "invariants: or discriminant"),
        *("invariants: if exponents is None:", "invariants: if discriminant", "_by_genera: - 1) if False"),
        *("_by_genera: and exponent", "_by_genera: rank == 1 else", "_by_genera: if exponent -"),
        *("_by_genera: if rank == 0", "_by_genera: rank < 1 else", "_by_genera: or exponent +"),
        *("_by_genera: rank <= 0 else", "structure_of: random.Random(1)", "structure_of: random.Random(-1)"),
        *("Sylow._log: self._identity: => if False:", "Sylow._log: // scale for"),
        *("Sylow._top_log: self._linear: => if False:", "Sylow._top_log: = self._steps()"),
        *("Sylow._steps: max(self.prime", "Sylow._steps: room *= side"),
    ],
    "It widens a loop or an array. The further forms are not reduced, the further D are squares, or the room is not used.": [
        *("field_numbers: * 3 if discriminant", "field_numbers: 2 if discriminant", "field_numbers: discriminant *"),
        *("field_numbers: discriminant // 3)", "_shares: if q >= p:", "_shares: p or a + q >", "_shares: + p <= bound"),
        *("_shares: p in primes(1", "_shares: primes(2, bound + 2):", "_shares: <= bound: => if True:"),
        *("_shares: * p < bound:", "_compiled_shares: length, bound + 2)", "_tree: if q < p:", "_tree: and a + q <="),
        *("_tree: + p <= bound", "_list_ideals: list(_PRIMES)[:-1]:", "_list_ideals: 0] = 2 << 31"),
        *("_list_ideals: ideals[count, 0] = 1 <<", "_mark_composites: list(_PRIMES)[:-1]:"),
        *("_mark_composites: => if False:", "_mark_composites: p * p > low +", "_mark_composites: p + p >= low"),
        *("_mark_composites: range(max(p +", "share: + 2 * most -", "share: + (2 + most)", "share: + 3 * most +"),
        *("share: 2 * most + 2", "share: 2 * most + 0", "share: most + 1, 5)", "share: np.zeros(high +"),
        *("small_field: * 3 if discriminant", "small_field: 2 if discriminant", "small_field: discriminant <<"),
        *("small_field: discriminant >> 1)", "small_field: np.int64(2), bound + 2)", "_count_primes: = np.empty((4"),
        *("_count_primes: in range(16, 0", "class_number: 2, np.uint16)", "class_number: list(_PRIMES)[:-1]:"),
        *("add_definite: = pattern[:3", "add_indefinite: top = low + 2", "add_indefinite: top = low + 3"),
        *("add_indefinite: in range(min(1", "add_indefinite: in range(max(0", "add_indefinite: isqrt(low) - 3"),
        *("add_indefinite: + 4 * a * a)", "add_indefinite: isqrt(top - (4", "add_indefinite: - 3 * a * a)"),
        *("add_indefinite: a * a) + 2):", "add_indefinite: and c <= a +", "_fundamental_sizes: math.isqrt(high *"),
        *("_fundamental_sizes: math.isqrt(high // 2)", "_fundamental_sizes: math.isqrt(high // 3) + 2):"),
        *("_totals: int(places[-1]) + 2", "_totals: math.isqrt(high *", "_totals: math.isqrt(high // 2))"),
        *("_totals: + 2, bound +", "_totals: (np.ones((length, 3))", "_totals: math.isqrt((high +"),
        *("_totals: math.isqrt((high - 0)", "_keep_primitive: f in range(1", "_keep_primitive: math.isqrt(high *"),
        *("_keep_primitive: math.isqrt(high // 2)", "_keep_primitive: math.isqrt(high // 3) + 2):"),
    ],
    "It only changes which fields are left to the full count.": [
        *("class_number: max(ramified - 2", "class_number: (np.int64(1) << max(ramified - 1, 0), np.int64(2)"),
        *("class_number: + known - 2)", "class_number: tries == _TRIES:", "class_number: if p >= len(counts):"),
        "class_number: * divisor, exponent *",
    ],
    "It takes the other root, and both are visited.": [
        *("_shares: tree(1, 1, 1)", "_shares: tree(1, -1, 1)", "_share: + b) % (2 * a)", "prime_root: (p + root if"),
        *("_factor: - b - 2 * a)", "_factor: + b + 2 * a)"),
    ],
    "It only feeds the progress bar, or sets a value that is not read.": [
        *("_shares: last = 1", "_shares: last = -1", "period: regulator, norm", "period: if not norm:"),
        "period: if norm:",
    ],
    "The two agree on every value that can come there.": [
        *("prime_root: return -2 if", "prime_root: return -2", "_count: * (excess >="),
        *("_count: == 0 else 1.0 * (excess >", "_factor: gap >= 4 * a", "_tree: if False else"),
        *("share: discriminant & 9", "small_field: - number) <=", "_count_primes: discriminant & 9"),
        *("_count_primes: return -2", "_interval: - 2 >> 2) + 1", "_interval: - 0 >> 2) + 1"),
        *("_fundamental_sizes: (residues & 10", "Sylow._top_log: pow(self._linear(self._tops[-1])"),
    ],
}
