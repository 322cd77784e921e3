"""A worker process: it runs the tasks on its standard input, and ends when that closes."""

import contextlib
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Generator, Iterator
from typing import IO

from searcher import activity
from searcher.activity import Slate
from searcher.errors import SearcherError

GRACE_SECONDS = 2.0
PART = b"+"  # no pickle starts so

is_worker = False


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8, "little") + message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes | None:
    """The next message, or None when the other side has gone."""
    header = stream.read(8)
    size = int.from_bytes(header, "little")
    message = stream.read(size)
    return message if len(header) == 8 and len(message) == size else None


def _listen(stream: IO[bytes], inbox: queue.SimpleQueue[bytes]) -> None:
    while (message := receive(stream)) is not None:
        inbox.put(message)
    # The parent is done or dead. Unwind the main thread, so that it stops its generator.
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os.killpg(0, signal.SIGKILL)
    os._exit(0)


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt


def _answers(message: bytes) -> Iterator[bytes]:
    """A generator's parts, which begin with PART, and then the outcome."""
    try:
        function, task = pickle.loads(message)
        result = function(task)
        while isinstance(result, Generator):
            try:
                part = next(result)
            except StopIteration as end:
                result = end.value
            else:
                yield PART + pickle.dumps(part)
        yield pickle.dumps((True, result))
    except SearcherError as problem:
        yield pickle.dumps((False, problem))
    except Exception:
        yield pickle.dumps((False, SearcherError(f"a worker failed:\n{traceback.format_exc()}")))


def serve_spawned() -> None:
    """The only argument, if any, is the file behind the slate."""
    slate = None
    for path in sys.argv[1:]:
        with open(path, "r+b") as file:
            slate = Slate(file.fileno())
        with contextlib.suppress(OSError):  # now, in case the parent is killed
            os.unlink(path)
    serve(slate)


def serve(slate: Slate | None) -> None:
    global is_worker
    is_worker = True
    tasks, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a plugin prints goes to standard error
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    try:
        signal.signal(signal.SIGTERM, _interrupt)
        if hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_SETMASK, ())
        threading.Thread(target=_listen, args=(tasks, inbox), daemon=True).start()
        with activity.writing_to(slate):
            while True:
                for answer in _answers(inbox.get()):
                    send(results, answer)
    except (KeyboardInterrupt, BrokenPipeError):
        pass
    sys.stdout.flush()
    os._exit(0)
