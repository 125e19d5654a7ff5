"""Every module of the product, for the tests of rules that hold throughout."""

import functools
import importlib
import pkgutil

import polyff
import qring


@functools.cache
def every_module():
    found = [pkgutil.walk_packages(package.__path__, f"{package.__name__}.") for package in (polyff, qring)]
    return [importlib.import_module(module.name) for modules in found for module in modules]


def instances(kind):
    """Those that a module keeps under a name, or in a dictionary."""
    values = [value for module in every_module() for value in vars(module).values()]
    values += [item for value in values if type(value) is dict for item in value.values()]
    return list({id(value): value for value in values if type(value) is kind}.values())
