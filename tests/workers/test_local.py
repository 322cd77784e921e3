import os
import signal
import subprocess
import sys
import tempfile
from contextlib import nullcontext

import psutil
import pytest

from searcher.errors import SearcherError
from searcher.workers import local
from searcher.workers.lookout import Lookout
from searcher.workers.pool import Partial

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signal masks")


def test_an_interrupt_while_a_worker_starts_still_ends_it(monkeypatch):
    started = []

    class Interrupted(local._Worker):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            started.append(self.process)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(local, "_Worker", Interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), local.LocalPool(1) as pool:
            pool.submit(abs, -1)
    finally:
        signal.signal(signal.SIGINT, before)
    assert [process.returncode is not None for process in started] == [True]


def test_a_worker_hears_signals():
    with local.LocalPool(1) as pool:
        pool.submit(lambda _: signal.pthread_sigmask(signal.SIG_BLOCK, ()), None)
        assert pool.wait(60) == [(None, set())]


def test_no_file_is_left_where_a_mapped_one_cannot_be_removed(monkeypatch, tmp_path):
    """As on Windows. The worker is a stand-in, since a real one would remove the file under POSIX's rules."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    idle = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "start_new_session": True}
    monkeypatch.setattr(local, "_spawn", lambda *_: subprocess.Popen(idle, **pipes))
    unlink = os.unlink

    def strict_unlink(path):
        if any(os.fspath(path) == each.path for each in psutil.Process().memory_maps()):
            raise PermissionError
        unlink(path)

    with monkeypatch.context() as patch, local.LocalPool(1, lookout=Lookout()) as pool:
        pool.submit(abs, -1)
        assert len(list(tmp_path.iterdir())) == 1
        patch.setattr(os, "unlink", strict_unlink)
        pool.close()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("is_steady", [True, False])
def test_parts_are_handed_on_once_though_a_worker_dies(tmp_path, is_steady):
    def count(mark):
        yield 1 if is_steady else os.getpid()
        if not mark.exists():
            mark.touch()
            os._exit(9)
        yield 2
        return 3

    news = []
    with (
        local.LocalPool(1) as pool,
        nullcontext() if is_steady else pytest.raises(SearcherError, match="otherwise"),
    ):
        pool.submit(count, tmp_path / "mark")
        while pool.running:
            news += [result for _, result in pool.wait(60)]
    assert news == [Partial(1), Partial(2), 3] if is_steady else len(news) == 1
