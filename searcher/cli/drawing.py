"""The gallery of `--draw`."""

from collections.abc import Sequence

from searcher.cli.rows import note
from searcher.presenting.document import Exhibit
from searcher.presenting.drawing import draw_gallery


def write_gallery(path: str, title: str, exhibits: Sequence[Exhibit], cautions: Sequence[str] = ()) -> None:
    if not exhibits:
        note(f"There is no graph to draw, so {path} was not written.")
        return
    note(" ".join([f"Wrote {path}.", *draw_gallery(path, title, exhibits, cautions)]))
