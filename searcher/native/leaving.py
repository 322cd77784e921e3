"""A way out of a call that heeds no signal. Python's handlers wait for such a call to return."""

import ctypes

from llvmlite import binding

from searcher.native.assembler import target_machine

_HANDLER = """
define void @leave(i32 %signal) {{
  call void inttoptr (i64 {exit} to ptr)(i32 {status})
  unreachable
}}"""


def leave_on(signal: int, status: int) -> None:
    """Have the signal end this process at once, wherever it is, with that exit status. POSIX only."""
    libc, machine = ctypes.CDLL(None), target_machine()
    text = _HANDLER.format(exit=ctypes.cast(libc._exit, ctypes.c_void_p).value, status=status)
    engine = binding.create_mcjit_compiler(binding.parse_assembly(text), machine)
    engine.finalize_object()
    libc.signal(signal, ctypes.c_void_p(engine.get_function_address("leave")))
    engine.detach()  # the code must outlast Python's shutdown
