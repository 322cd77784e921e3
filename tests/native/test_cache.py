"""A cache that is damaged, unwritable or another processor's means compiling again, and nothing worse."""

import runpy

import numpy as np
import pytest
from llvmlite import ir
from numba.core.compiler import CompileResult
from numba.core.cpu import CPUTargetOptions

from searcher.native import jit, library
from searcher.native.cache import Entry

DAMAGE = {
    "truncated": lambda stored: stored[: len(stored) // 2],
    "empty": lambda stored: b"",
    "zeroed": lambda stored: bytes(len(stored)),
    "zeroed inside": lambda stored: stored[:200] + bytes(400) + stored[600:],
}

KERNEL = """
from searcher.native.jit import kernel

@kernel
def shifted(x):
    return step(x) + OFFSET
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SEARCHER_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "kernels"


def numba_run(tmp_path, step="x + 1", offset=10):
    """The kernel's value at 1 as a new process would find it, and whether that took compiling."""
    (tmp_path / "step.py").write_text(
        f"from searcher.native.jit import helper\nstep = helper(lambda x: {step})"
    )
    (tmp_path / "kernel.py").write_text(KERNEL)
    names = {"step": runpy.run_path(tmp_path / "step.py")["step"], "OFFSET": offset, "__name__": __name__}
    exec(compile(KERNEL, tmp_path / "kernel.py", "exec"), names)
    return names["shifted"](1), bool(names["shifted"].stats.cache_misses)


def llvm_run(tmp_path=None):
    def write(module):
        word = ir.IntType(64)
        function = ir.Function(module, ir.FunctionType(ir.VoidType(), [word.as_pointer()]), "twelve")
        builder = ir.IRBuilder(function.append_basic_block())
        builder.store(word(12), function.args[0])
        builder.ret_void()

    compiled, frame = [], np.zeros(1, np.int64)
    library.Library(library.object_code("twelve", write, lambda: compiled.append(1))).call("twelve", frame)
    return frame[0], bool(compiled)


@pytest.mark.parametrize("run", [numba_run, llvm_run])
def test_damage_is_mended(run, folder, tmp_path):
    assert run(tmp_path) == (12, True)
    [file] = folder.iterdir()
    for damage in DAMAGE.values():
        file.write_bytes(damage(file.read_bytes()))
        assert run(tmp_path) == (12, True)
        assert run(tmp_path) == (12, False)


@pytest.mark.parametrize("run", [numba_run, llvm_run])
def test_a_folder_that_cannot_be_made(run, folder, tmp_path):
    folder.parent.write_text("a file in the way")
    assert run(tmp_path) == run(tmp_path) == (12, True)


def test_an_entry_that_cannot_be_replaced_leaves_no_litter(folder):
    entry = Entry(b"key")
    entry.save(b"code")
    [file] = folder.iterdir()
    file.unlink()
    file.mkdir()
    entry.save(b"code")
    assert entry.read() is None and list(folder.iterdir()) == [file]


def test_one_entry_is_not_taken_for_another(folder):
    Entry(b"one").save(b"1")
    Entry(b"two").save(b"2")
    first, second = folder.iterdir()
    second.write_bytes(first.read_bytes())
    assert [Entry(b"one").read(), Entry(b"two").read()] in ([b"1", None], [None, b"2"])


def test_a_kernel_follows_what_it_uses_from_other_files(folder, tmp_path):
    assert numba_run(tmp_path) == (12, True)
    assert numba_run(tmp_path, step="x + 2") == (13, True)
    assert numba_run(tmp_path, offset=20) == (22, True)
    assert numba_run(tmp_path) == (12, False)


def test_unlike_processors_keep_their_own_code(folder, tmp_path, monkeypatch):
    assert numba_run(tmp_path) == llvm_run() == (12, True)
    name, features = library.processor()
    with monkeypatch.context() as other:
        other.setattr("numba.core.codegen.CPUCodegen.magic_tuple", lambda _: ("another", "processor"))
        other.setattr(library, "processor", lambda: (name, features.partition(",")[2]))
        other.setattr(library, "_build_identity", library._build_identity.__wrapped__)
        assert numba_run(tmp_path) == llvm_run() == (12, True)
    assert numba_run(tmp_path) == llvm_run() == (12, False)


def _refuse(*_):
    raise TypeError("it takes other arguments now")


@pytest.mark.parametrize("name", ["_rebuild", "_reduce"])
@pytest.mark.parametrize("is_gone", [True, False])
def test_a_changed_private_method_of_numba_means_plain_compiling(
    folder, tmp_path, monkeypatch, name, is_gone
):
    if is_gone:
        monkeypatch.delattr(CompileResult, name)
    else:
        monkeypatch.setattr(CompileResult, name, _refuse)
    assert [numba_run(tmp_path), numba_run(tmp_path)] == [(12, True)] * 2


def test_a_dispatcher_with_no_private_cache_is_left_alone(monkeypatch):
    plain = object()
    monkeypatch.setattr(jit.numba, "njit", lambda **_: lambda function: plain)
    assert jit.kernel(len) is plain


def test_reference_counts_stay_if_numba_drops_their_option(folder, tmp_path, monkeypatch):
    assert jit.uncounted() == {"_nrt": False}
    monkeypatch.delattr(next(kind for kind in CPUTargetOptions.__mro__ if "_nrt" in vars(kind)), "_nrt")
    assert numba_run(tmp_path) == (12, True)
