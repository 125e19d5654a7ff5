"""Sphinx's settings. The pages under api/ are written at each build, from the packages' ``__all__``."""

import importlib
import inspect
import pathlib
import re

import qring

project, release = "qring", qring.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
html_theme, html_title, html_show_copyright = "furo", f"qring {release}", False
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
autodoc_member_order, autodoc_typehints, autodoc_inherit_docstrings = "bysource", "signature", False
add_module_names, python_use_unqualified_type_names, maximum_signature_line_length = False, True, 100
napoleon_numpy_docstring, napoleon_use_ivar, napoleon_use_rtype = False, True, False

MATHEMATICS = re.compile(r"``.*?``|\^(?:\((?P<long>(?:[^()]|\([^()]*\))+)\)|(?P<short>-?\w+))|(?P<sign>[|*])")
PACKAGES = [
    "qring.quadratic",
    "qring.forms",
    "qring.primality",
    "qring.proofs",
    "qring.factoring",
    "qring.modular",
    "qring.longint",
    "polyff",
    "qring.sweeps",
    "qring.crosscheck",
    "qring.reproduce",
    "qring.plots",
    "qring.parsing",
    "qring.cli",
    "qring.errors",
    "qring",
]


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] in ("qring", "polyff")


def members(kind):
    """The public names that a class gets from our own code. A tuple's fields are in its signature and its text."""
    names = {name: None for base in kind.__mro__ if is_ours(base) for name in vars(base)}
    fields = getattr(kind, "_fields", None) or getattr(kind, "__dataclass_fields__", ())
    return [name for name in names if not name.startswith("_") and name not in fields]


def entry(name, value):
    """The directive for one public name."""
    if inspect.isclass(value):
        kind = "autoexception" if issubclass(value, BaseException) else "autoclass"
        options = f"   :members: {', '.join(members(value))}\n   :undoc-members:\n" if members(value) else ""
        return f".. {kind}:: {name}\n{options}" + "   :show-inheritance:\n" * issubclass(value, BaseException)
    if callable(value):
        return f".. autofunction:: {name}\n"
    return f".. py:data:: {name}\n\n   ``{value!r}``\n"


def write_reference(app):
    folder = pathlib.Path(app.srcdir, "api")
    folder.mkdir(exist_ok=True)
    described = set()
    for title in PACKAGES:
        package = importlib.import_module(title)
        parts = [f"{title}\n{'=' * len(title)}\n\n.. automodule:: {title}\n"]
        for name in sorted(package.__all__, key=lambda name: (name.isupper(), name[0].islower(), name)):
            value = getattr(package, name)
            is_elsewhere = id(value) in described or (title == "polyff" and name in qring.errors.__all__)
            if not inspect.ismodule(value) and not is_elsewhere:
                described.add(id(value))
                parts.append(entry(name, value))
        (folder / f"{title}.rst").write_text("\n".join(parts), encoding="utf-8")
    contents = "".join(f"   {title}\n" for title in PACKAGES)
    (folder / "index.rst").write_text(f"Packages\n========\n\n.. toctree::\n   :maxdepth: 1\n\n{contents}", "utf-8")


def typeset(match):
    if exponent := match["long"] or match["short"]:
        return rf"\ :sup:`{exponent.strip()}`\ "
    return "\\" + match[0] if match["sign"] else match[0]


def typeset_docstring(app, what, name, value, options, lines):
    """Docstrings write mathematics as plain text, as ``help`` shows it: ^ is a power, and | and * are no markup."""
    is_example = False
    for index, line in enumerate(lines):
        is_example = line.lstrip().startswith(">>>") or (is_example and bool(line.strip()))
        if not is_example:
            lines[index] = MATHEMATICS.sub(typeset, line)


def setup(app):
    app.connect("autodoc-process-docstring", typeset_docstring, priority=400)  # before napoleon adds its own markup
    app.connect("builder-inited", write_reference)
