"""LLVM's assembly to machine code for this processor."""

import gc
import os
import subprocess
import sys
from functools import cache
from typing import Any

from llvmlite import binding

from searcher.errors import SearcherError

_QUICK_ASSEMBLY = 1 << 19  # characters


@cache
def processor() -> tuple[str, str]:
    """Its name and features. Numba's two variables choose another for our compiler too."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    name = os.environ.get("NUMBA_CPU_NAME") or binding.get_host_cpu_name()
    return name, os.environ.get("NUMBA_CPU_FEATURES", features)


def target_machine() -> Any:
    name, features = processor()
    target = binding.Target.from_triple(binding.get_process_triple())
    return target.create_target_machine(cpu=name, features=features, opt=2, jit=True)


def assemble(assembly: str) -> bytes:
    """LLVM heeds no signal, so long work goes to a process that ends when our wait for it is interrupted."""
    if len(assembly) <= _QUICK_ASSEMBLY:
        return _assemble_here(assembly)
    gc.collect()  # the objects that wrote it are cyclic, and take more memory than LLVM will
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=assembly.encode(),
        capture_output=True,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()[-5:]
        raise SearcherError(
            "\n".join([f"compiling the formulas failed (exit status {done.returncode})", *said])
        )
    return done.stdout


def _assemble_here(assembly: str) -> bytes:
    machine = target_machine()
    parsed = binding.parse_assembly(assembly)
    parsed.verify()
    tuning = binding.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_unrolling = tuning.loop_vectorization = tuning.slp_vectorization = False
    passes = binding.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(parsed, passes)
    return bytes(machine.emit_object(parsed))


if __name__ == "__main__":
    sys.stdout.buffer.write(_assemble_here(sys.stdin.buffer.read().decode()))
