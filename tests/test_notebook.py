"""The example notebook runs, and shows an object of every public class as its reader would want it."""

import inspect
import json

import pytest

from tests import released
from tests.processes import IS_WINE, ROOT, python

TYPESET = {"QuadraticRing", "QuadraticField", "QuadraticInteger", "QuadraticRational", "Factorization", "Ideal"}
TYPESET |= {"IdealClassGroup", "QuadraticForm", "ClassGroup", "Residue", "Residues", "ResidueRing", "UnitGroup"}
TYPESET |= {"ResidueField", "ResidueFieldElement", "BinaryPoly", "CyclicElement"}

# In a process of its own: one that has loaded ipykernel takes itself for a notebook, and shows progress.
RUN = "import nbclient, nbformat; nbclient.execute(nbformat.read('copy.ipynb', 4), startup_timeout=600)"
WATCH = """
import json
formatter, shown = get_ipython().display_formatter, {}

def watched(value, *arguments, format=formatter.format, **options):
    data, metadata = format(value, *arguments, **options)
    for kind in type(value).__mro__:
        shown[kind.__name__] = {name: text for name, text in data.items() if name.startswith("text/")}
    return data, metadata

formatter.format = watched
"""


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    """For the name of each class, what the notebook got to show for one of its objects."""
    if IS_WINE:
        pytest.skip("Jupyter needs rpds, which does not load under wine")
    import nbformat

    folder = tmp_path_factory.mktemp("notebook")
    notebook = nbformat.read(ROOT / "docs" / "objects.ipynb", as_version=4)
    save = "import pathlib; pathlib.Path('shown.json').write_text(json.dumps(shown))"
    notebook.cells = [nbformat.v4.new_code_cell(WATCH), *notebook.cells, nbformat.v4.new_code_cell(save)]
    nbformat.write(notebook, folder / "copy.ipynb")
    python("-c", RUN, cwd=folder)
    return json.loads((folder / "shown.json").read_text())


def test_every_public_class_displays_well(shown):
    classes = {kind for _, kind in released.public_values() if inspect.isclass(kind)}
    names = {kind.__name__ for kind in classes if not issubclass(kind, BaseException)}
    assert names - set(shown) == set()
    assert [name for name in names if " at 0x" in shown[name]["text/plain"]] == []
    assert {name for name in names if "text/latex" in shown[name]} == TYPESET
    assert "Figure" in shown
