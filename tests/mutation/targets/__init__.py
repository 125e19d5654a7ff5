"""What is mutated, which tests must notice, and why the remaining mutants cannot change an answer.

Each module here covers one part of the product, and has two names:

- ``TARGETS``: for each module, the beginnings of the names to mutate (or none, for all) and of the tests' ids.
- ``HARMLESS``: for each reason, patterns of the form "owner: a part of the label".
"""

import importlib
import pkgutil

PARTS = [importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
