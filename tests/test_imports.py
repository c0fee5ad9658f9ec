"""Modules are imported on first use, which may be in several threads at once."""

import ast
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "src"


def imported_by(path):
    return [node.module for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]


def test_a_package_that_imports_its_modules_is_entered_by_its_own_name():
    # Python locks a module before its package, and the package locks them the other way round. If two
    # threads do one each, one of them fails with a deadlock.
    folders = [path.parent for path in SOURCE.glob("lns_yard/*/**/__init__.py") if imported_by(path)]
    assert SOURCE / "lns_yard/mip" in folders
    imports = {path: imported_by(path) for path in SOURCE.rglob("*.py")}
    past_the_package = [
        (path, module)
        for folder in folders
        for path, modules in imports.items()
        for module in modules
        if module.startswith(".".join(folder.relative_to(SOURCE).parts) + ".") and folder not in path.parents
    ]
    assert past_the_package == []
