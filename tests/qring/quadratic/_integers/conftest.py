from tests.qring._arith.paths import path  # noqa: F401
