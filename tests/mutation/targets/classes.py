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

HARMLESS = {}
