"""The kernel cache is never wrong and never fatal. A package of two small kernels stands for the real ones."""

import os
import subprocess
import sys

import pytest

from polyff._runtime import cache, policy, sources
from qring import QuadraticRing
from qring.quadratic._quotients import primality
from tests.processes import ROOT, python

PARTS = """
from numba import types
from numba.extending import intrinsic

@intrinsic
def constant(context):
    return types.int64(), lambda context, builder, signature, arguments: context.get_constant(types.int64, {})
"""
KERNEL = """
from polyff._runtime.jit import kernel
from toy.parts import constant

@kernel
def answer(x):
    return x + constant()
"""
RUN = "from toy.main import answer; print(answer(100), 'loaded' if answer.stats.cache_hits else 'compiled')"


@pytest.fixture
def toy(tmp_path):
    """Runs a program beside the package, with a cache of its own."""
    (tmp_path / "toy").mkdir()
    for name, text in {"__init__": "", "parts": PARTS.format(1), "main": KERNEL}.items():
        (tmp_path / "toy" / f"{name}.py").write_text(text)
    settings = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    return lambda program=RUN, **more: python("-c", program, cwd=tmp_path, **settings | more).strip()


def test_a_changed_intrinsic_is_compiled_again(toy, tmp_path):
    assert [toy(), toy()] == ["101 compiled", "101 loaded"]
    parts = tmp_path / "toy" / "parts.py"
    before = parts.stat()
    parts.write_text(PARTS.format(2))
    os.utime(parts, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert toy() == "102 compiled"


def test_a_process_that_outlives_an_upgrade_stores_nothing(toy, tmp_path):
    assert toy(f"import toy.main; open('toy/parts.py', 'w').write({PARTS.format(2)!r}); {RUN}") == "101 compiled"
    assert not list(tmp_path.glob("cache/*/*"))


def test_an_emptied_entry_is_a_miss_and_is_mended(toy, tmp_path):
    toy()
    (entry,) = tmp_path.glob("cache/*/*")
    entry.write_bytes(b"")
    assert [toy(), toy()] == ["101 compiled", "101 loaded"]


def test_each_processor_has_its_own_entries(toy, tmp_path):
    assert [toy(), toy(NUMBA_CPU_NAME="generic"), toy()] == ["101 compiled", "101 compiled", "101 loaded"]
    assert len(list(tmp_path.glob("cache/*/*"))) == 2


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits")
def test_an_entry_that_cannot_be_written_is_skipped(toy, tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    assert toy(f"{limit}; {RUN}") == "101 compiled"
    assert not list(tmp_path.glob("cache/*/*"))
    script = 'ulimit -f 20; exec "$0" -m qring trinomials 1279'
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert b"216, 418" in subprocess.check_output(["sh", "-c", script, sys.executable], env=cold, cwd=ROOT)


CHANGES = {
    "no rebuilding": "del numba.core.compiler.CompileResult._rebuild",
    "no reducing": "del numba.core.compiler.CompileResult._reduce",
    "no processor's name": "del numba.core.codegen.CPUCodegen.magic_tuple",
    "another slot": """
import inspect, textwrap
from numba.core import dispatcher
for name in ("__init__", "compile"):
    source = textwrap.dedent(inspect.getsource(getattr(dispatcher.Dispatcher, name)))
    exec(source.replace("self._cache.", "self._store.").replace("self._cache =", "self._store ="), vars(dispatcher))
    setattr(dispatcher.Dispatcher, name, vars(dispatcher)[name])
""",
    "no option": "del numba.core.cpu.CPUTargetOptions.__base__.no_cfunc_wrapper",
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_numba_with_other_internals_gives_the_answers_and_one_warning(toy, tmp_path, change):
    program = f"""
import warnings, numba
{CHANGES[change]}
with warnings.catch_warnings(record=True, action="always") as caught:
    from polyff._runtime.jit import entry, processor_features
    from toy.main import answer
    processor_features()
    print(answer(100), answer(0.5), entry(lambda x: 2 * x)(4))
print(*[warning.message for warning in caught], sep="\\n")
"""
    answers, warning = toy(program).splitlines()
    assert answers == "101 1.5 8"
    assert "has changed an interface" in warning


def test_any_damage_to_an_entry_is_a_miss(tmp_path, monkeypatch, rng):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    module, content = "polyff._gf2.packed", rng.randbytes(100)
    assert cache.write(module, "key", content)
    (entry,) = tmp_path.glob("*/*")
    sound = entry.read_bytes()
    assert (cache.read(module, "key"), cache.read(module, "other")) == (content, None)
    for place in range(len(sound)):
        for damaged in (sound[:place], sound[:place] + bytes([sound[place] ^ 1]) + sound[place + 1 :]):
            entry.write_bytes(damaged)
            assert cache.read(module, "key") is None


def test_the_users_folder_serves_when_the_package_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(cache, "_OWN_FOLDER", tmp_path / "file" / "kernels")
    assert cache.write("polyff._gf2.packed", "key", b"code")
    assert cache.read("polyff._gf2.packed", "key") == b"code"
    assert len(list(tmp_path.glob("qring/*"))) == 1


def test_the_key_of_a_real_kernel_covers_its_intrinsics():
    read = []
    sources._digest("polyff._gf2.gcd_kernel", lambda path: read.append(path.name) or path.read_bytes())
    assert {"gcd_kernel.py", "vectors.py", "jit.py"} <= set(read)


def test_a_numba_whose_compile_returns_nothing_still_tests_small_elements(monkeypatch):
    G, kernel = QuadraticRing(-1), primality._KERNELS.compiled.kind_of_verdict
    with policy.eagerly():
        expected = [G(a, 2).is_prime() for a in range(50)]
        monkeypatch.setattr(kernel, "compile", lambda signature: None)
        monkeypatch.setattr(primality, "_kind_of_verdict", primality._kind_of_verdict.__wrapped__)
        assert [G(a, 2).is_prime() for a in range(50)] == expected
        assert bool(G(1, 2**70).is_prime()) is False
