import ast
from pathlib import Path

from qring.quadratic import _integers


def test_the_layer_imports_no_object_and_no_sympy_even_for_types():
    imported = set()
    for file in Path(_integers.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {f"{getattr(node, 'module', '')}.{name.name}".lstrip(".") for name in node.names}
    above = {name for name in imported if name.startswith(("sympy", "qring.quadratic", "qring.forms"))}
    assert above
    assert [name for name in above if not name.startswith(f"{_integers.__name__}.")] == []
