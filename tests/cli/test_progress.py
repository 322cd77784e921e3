"""The rate and the time left in a log."""

from searcher.cli import progress
from searcher.sweeping.request import Progress


def test_the_rate_leaves_out_the_time_before_the_first_report(monkeypatch, capsys):
    now = 0.0
    monkeypatch.setattr(progress.time, "monotonic", lambda: now)
    with progress.observing() as observer:
        now = 100.0
        observer.progress(Progress(0, 4000, 0, 4))
        now = 110.0
        observer.progress(Progress(1000, 4000, 1, 4, 30.0))
    [line] = capsys.readouterr().err.splitlines()
    assert line.endswith("1,000 of 4,000 graphs (25.0%), 100 graphs/s, about 30.0 seconds left")
