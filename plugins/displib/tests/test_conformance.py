import re
import subprocess
import sys
from pathlib import Path

from lns_yard.extend import Conformance


class TestDisplib(Conformance):
    problem = "displib"
    recipe = ("stations=5", "trains=6", "interval=200")
    iterations = 2000


def test_it_imports_nothing_private():
    texts = (path.read_text() for path in Path(__file__).parents[1].glob("**/*.py"))
    modules = {
        module for text in texts for module in re.findall(r"(?m)^ *(?:from|import) (lns_yard\S*)", text)
    }
    assert modules == {"lns_yard", "lns_yard.extend"}


def test_it_is_loaded_without_numba_or_numpy():
    script = "import sys, lns_displib.problem; sys.exit(bool({'numba', 'numpy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
