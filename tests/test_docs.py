"""The manual's examples run, its links lead somewhere, and its reference is complete."""

import doctest
import importlib
import re
import shlex
from pathlib import Path

import pytest

import qring
from qring.cli import main
from tests.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGES = ["polyff", "qring", "qring.cli", "qring.quadratic"]
PACKAGES += [f"qring.{name}" for name in qring.__all__ if name.islower()]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return "\n".join(
        re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    )


def failures(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    return doctest.DocTestRunner(optionflags=FLAGS).run(test).failed


@each_page
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert failures(blocks(page, "pycon"), page.name, {}) == 0


@each_page
def test_commands(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"^\$ ", blocks(page, "console"), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        program, *words = shlex.split(command)
        if program == "cat":
            output = Path(*words).read_text()
        else:
            assert program == "qring"
            assert main(words) in (0, 1)
            output = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(expected, output, FLAGS), f"{command}\n{output}"


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", PACKAGES)
def test_the_reference_has_every_public_name(name):
    package, reference = importlib.import_module(name), (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    for public in package.__all__:
        value = getattr(package, public)
        assert f"`{public}`" in reference or f"`qring.{public}`" in reference
        if row := re.search(rf"^\| `{public}` \| (`.*)", reference, re.MULTILINE):
            members = {*dir(value), *getattr(value, "__annotations__", ())}
            assert set(re.findall(r"`(\w+)`", row[1])) <= members


@pytest.mark.parametrize("name", PACKAGES)
def test_the_examples_of_classes_that_go_by_their_package(name):
    """pytest looks for a class's examples in the module that ``__module__`` names, and misses these."""
    package = importlib.import_module(name)
    names = {public: getattr(package, public) for public in package.__all__}
    for value in names.values():
        if isinstance(value, type) and value.__module__ == name:
            for member in (value, *vars(value).values()):
                assert failures(getattr(member, "__doc__", None) or "", value.__name__, dict(names)) == 0
