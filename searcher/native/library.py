"""Compiling a module of kernels, keeping it on disk, and calling it."""

import ctypes
import hashlib
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numpy as np
from llvmlite import binding, ir
from numpy.typing import NDArray

from searcher import activity
from searcher.native.assembler import assemble, processor, target_machine
from searcher.native.cache import Entry

_PACKAGE = Path(__file__).resolve().parent.parent
_KERNEL_SOURCES = (
    "native",
    "graphs",
    "constructions",
    "families",
    "formula",
    "kernels",
    "numbers",
    "invariants",
    "evaluation",
)
_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_lock = threading.RLock()


@cache
def _build_identity() -> bytes:
    """All that decides a kernel's code besides its description: our source, LLVM and the processor."""
    digest = hashlib.sha256(repr((llvmlite.__version__, binding.get_process_triple(), processor())).encode())
    for folder in _KERNEL_SOURCES:
        for path in sorted((_PACKAGE / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.digest()


def _assembly(write: Callable[[Any], None]) -> str:
    module = ir.Module()
    module.triple, module.data_layout = binding.get_process_triple(), str(target_machine().target_data)
    write(module)
    return str(module)


def object_code(
    description: str, write: Callable[[Any], None], on_compile: Callable[[], None] | None
) -> bytes:
    """The machine code that `write` emits. `description` must determine it, given our own source."""
    with _lock, activity.off_the_clock():
        entry = Entry(_build_identity() + description.encode())
        code = entry.read()
        if code is None:
            if on_compile:
                on_compile()
            code = assemble(_assembly(write))
            entry.save(code)
        return code


class Library:
    """Loaded machine code."""

    def __init__(self, code: bytes) -> None:
        with _lock:
            self._engine = binding.create_mcjit_compiler(binding.parse_assembly(""), target_machine())
            self._code = code
            self._engine.add_object_file(binding.ObjectFileRef.from_data(code))
            self._engine.finalize_object()
        self._functions: dict[str, Any] = {}

    def address(self, name: str) -> int:
        with _lock:
            address: int = self._engine.get_function_address(name)
        if not address:
            raise LookupError(f"no kernel is named {name}")
        return address

    def call(self, name: str, frame: NDArray[np.int64]) -> None:
        if name not in self._functions:
            self._functions[name] = _SIGNATURE(self.address(name))
        self._functions[name](frame.ctypes.data)
