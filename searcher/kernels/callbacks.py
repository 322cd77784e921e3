"""A kernel's questions to Python."""

import ctypes
from collections.abc import Callable, Generator, Sequence

from searcher.kernels.block import Block
from searcher.kernels.frame import WORD_BYTES, Slot
from searcher.native.flow import call_back
from searcher.native.values import Word

Service = Callable[[Sequence[int]], None]
"""Takes the integers of a request, and writes its answer to an address among them."""

_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_int64)


def ask(block: Block, service: int, *integers: Word) -> None:
    """Call the service with that number."""
    request = block.area(f"request {len(integers)}", (len(integers) + 2) * WORD_BYTES)
    words: list[Word | int] = [service, len(integers), *integers]
    for place, value in enumerate(words):
        request[place] = value
    call_back(block.frame[Slot.CALLBACK], request.address)


class Callback:
    """The C function at `address`. No exception can pass through a kernel, so it is kept for `check`."""

    def __init__(self, services: Sequence[Service]) -> None:
        self._errors: list[BaseException] = []
        server = _serve(services, self._errors)
        next(server)
        self._function = _SIGNATURE(server.send)
        self.address = ctypes.cast(self._function, ctypes.c_void_p).value or 0

    def check(self) -> None:
        """Raise what went wrong in the last call of a kernel. That call's results then mean nothing."""
        if self._errors:
            raise self._errors.pop()


def _serve(services: Sequence[Service], errors: list[BaseException]) -> Generator[None, int, None]:
    """A generator resumes inside its `try`. A function would meet a waiting signal before it got there."""
    while True:
        try:
            while True:
                request = ctypes.cast((yield), ctypes.POINTER(ctypes.c_int64))
                if not errors:
                    services[request[0]](request[2 : 2 + request[1]])
        except GeneratorExit:
            return
        except BaseException as error:
            errors[:] = [error]
