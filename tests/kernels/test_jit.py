"""The kernel cache and other versions of numba, seen from new processes, on a package of two small files."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lns_yard

CALLEE = """
from lns_yard.kernels.jit import kernel

@kernel
def scaled(number):
    return {factor} * number
"""
CALLER = """
from lns_yard.kernels.jit import entry
from rail.callee import scaled

@entry
def answer(number: int) -> int:
    return scaled(number)
"""
SCRIPT = """
from concurrent.futures import ThreadPoolExecutor
from lns_yard.kernels.jit import Kernels
from rail.caller import answer

kernels = Kernels("rail.caller")
promised = kernels.are_cached()
with ThreadPoolExecutor(4) as pool:
    list(pool.map(lambda _: kernels.load(), range(4)))
print(answer(7), "cached" if promised else "missing", "compiled" if answer.stats.cache_misses else "loaded")
"""
READ_ONLY = """
import os, sys
WRITING = os.O_WRONLY | os.O_RDWR

def refuse(event, arguments):
    writes = arguments[2] & WRITING if event == "open" else event in ("os.mkdir", "os.utime")
    if writes and str(arguments[0]).startswith(os.environ["LNS_YARD_CACHE"]):
        raise OSError(30, "Read-only file system")

sys.addaudithook(refuse)
"""


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "site" / "rail"
    folder.mkdir(parents=True)
    (folder / "callee.py").write_text(CALLEE.format(factor=2))
    (folder / "caller.py").write_text(CALLER)
    return folder


@pytest.fixture
def run(package, tmp_path):
    """Gives the notices, the answer, whether the cache was said to be full, and whether it was used."""

    def run(before="", folder=package.parent, **changes):
        environment = os.environ | {"LNS_YARD_CACHE": str(tmp_path / "cache"), "NUMBA_BOUNDSCHECK": "1"}
        command = [sys.executable, "-B", "-c", before + SCRIPT]
        done = subprocess.run(command, env=environment | changes, cwd=folder, text=True, capture_output=True)
        return (done.stderr + done.stdout).strip()

    return run


def test_the_cache_follows_the_callees_and_the_switches(run, package):
    assert run() == "14 missing compiled"
    assert run(NUMBA_BOUNDSCHECK="0") == "14 missing compiled"
    (package / "callee.py").write_text(CALLEE.format(factor=3))
    assert run() == "21 missing compiled"


def test_parts_fill_the_cache_between_them_and_report_their_progress(run, package):
    (package / "caller.py").write_text(
        CALLER + "\n@entry\ndef other(number: int) -> int:\n    return number\n"
    )
    script = "from lns_yard.kernels.jit import Kernels\nimport rail.caller\nshares = []\n"
    script += "Kernels('rail.caller').compile_part({}, 2, shares.append)\n"
    script += "assert shares == sorted(shares) and shares[-1] == 1\n"
    assert run(script.format(0) + "assert any(0 < share < 1 for share in shares)\nexit()\n") == ""
    assert run(script.format(1)) == "14 cached loaded"


def test_a_copy_of_the_code_uses_a_read_only_cache(run, package, tmp_path):
    run()
    for source in (package, Path(lns_yard.__file__).parent):
        shutil.copytree(source, tmp_path / "copy" / source.name, copy_function=shutil.copyfile)
    assert run(READ_ONLY, folder=tmp_path / "copy") == "14 cached loaded"


def test_without_a_writable_cache_each_process_compiles(run, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    before = set(tmp_path.rglob("*"))
    assert run() == "14 missing compiled"
    assert set(tmp_path.rglob("*")) == before


def test_a_full_disk_only_keeps_the_build_out_of_the_cache(run, tmp_path):
    said = run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))")
    assert "cannot be written" in said and said.endswith("14 missing compiled")
    assert not list((tmp_path / "cache").iterdir())


def test_damaged_machine_code_is_made_again(run, tmp_path):
    run()
    (path,) = (tmp_path / "cache").iterdir()
    content = path.read_bytes()
    path.write_bytes(content[:400] + bytes(600) + content[1000:])
    said = run()
    assert "is damaged" in said and said.endswith("14 missing compiled")
    assert run() == "14 cached loaded"


@pytest.mark.parametrize(
    "change",
    [
        "import numba; del numba.core.codegen.JITCodeLibrary",
        "import numba; numba.core.codegen.JITCodeLibrary = type('Library', (), {})",
    ],
    ids=["moved", "changed"],
)
def test_inner_kernels_fall_back_on_the_ordinary_compiler(run, change):
    assert run(change) == "14 missing compiled"


def test_builds_that_numba_cannot_dump_are_only_not_kept(run):
    said = run("import numba; del numba.core.compiler.CompileResult._reduce")
    assert "works with numba 0.61 to" in said and said.endswith("14 missing compiled")


@pytest.mark.parametrize(
    "change",
    ["sys.modules['numba'] = None", "import numba; del numba.core.cpu._options_mixin._nrt"],
    ids=["import", "compile"],
)
def test_a_numba_that_cannot_work_ends_in_one_line(change, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(f"import sys; {change}")
    environment = os.environ | {"LNS_YARD_CACHE": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    command = [sys.executable, "-m", "lns_yard", "compile", "capacity"]
    done = subprocess.run(command, env=environment, text=True, capture_output=True)
    assert done.returncode == 2
    assert re.fullmatch(r"error: the installed numba .* works with numba 0.61 to .*\n", done.stderr)


def test_one_module_imports_numba():
    sources = Path(lns_yard.__file__).parent.rglob("*.py")
    pattern = re.compile(r"^\s*(from|import) (numba|llvmlite)\b", re.MULTILINE)
    assert [path.name for path in sources if pattern.search(path.read_text())] == ["numba_internals.py"]
