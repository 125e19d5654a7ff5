"""The manual's examples run, its links lead somewhere, and its reference is complete."""

import doctest
import importlib
import inspect
import re
import shlex
from pathlib import Path

import pytest

from qring.cli import main
from tests import released
from tests.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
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
        program, *words = shlex.split(command, comments=" # exit status" in command)
        if program == "cat":
            output = Path(*words).read_text()
        else:
            assert program == "qring"
            status = main(words)
            output = capsys.readouterr().out
            assert status == int(stated[1] if (stated := re.search(r"# exit status (\d)$", command)) else 0), command
        assert doctest.OutputChecker().check_output(expected, output, FLAGS), f"{command}\n{output}"


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https://)([^)#\s]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", released.PACKAGES)
def test_the_reference_has_every_public_name(name):
    package, reference = importlib.import_module(name), (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    for public in package.__all__:
        assert f"`{public}`" in reference or f"`qring.{public}`" in reference


def test_the_source_of_every_public_name_can_be_found():
    """``__module__`` is never set by hand: ``inspect`` and doctest look in the module that it names."""
    for name, value in released.public_values():
        if inspect.isclass(value) or inspect.isfunction(value):
            assert value.__name__ in inspect.getsource(value), name


@pytest.mark.parametrize("package", released.PACKAGES)
def test_every_public_function_and_method_has_an_example(package):
    lacking = []
    for name, value in released.public_values():
        if name.rpartition(".")[0] != package or not released.is_ours(value):
            continue
        functions = {name: value} if inspect.isfunction(value) else {}
        if inspect.isclass(value):
            members = {f"{name}.{m}": getattr(value, m) for m in released.own_members(value) if m[0] != "_"}
            functions = {label: member for label, member in members.items() if inspect.isroutine(member)}
        lacking += [label for label, function in functions.items() if ">>>" not in (function.__doc__ or "")]
    assert lacking == []
