"""The time to a hunt's first answer, beside `geng -cq 10`: `python benchmarks/first_answer.py`."""

import os
import tempfile

from machine import SEARCHER, beside_geng, hardware, measure

HUNTS = {
    "a claim that falls at once": ["--claim", "mu <= max_degree + 3/2"],
    "the README's hunt": ["--claim", "adj[1] + matching >= sqrt(n-1) + 1", "--where", "n >= 3"],
    "laplacian-31": ["-c", "laplacian-31"],
}
NEW_FORMULA = ["--claim", "signless[1] <= 2*min_degree + 5/3"]


def main() -> None:
    peer = measure([beside_geng("geng"), "-cq", "10"], keep_output=False)
    print(f"{hardware()}\ngeng -cq 10: {peer.wall:.1f} s on the clock, {peer.cpu:.1f} CPU s\n")
    print("| Hunt, with `--no-shrink` | Cache | Seconds | × geng | CPU × geng |\n|---|---|--:|--:|--:|")
    for title, words in HUNTS.items():
        with tempfile.TemporaryDirectory() as folder:
            os.environ["SEARCHER_CACHE"] = folder
            runs = [(title, "empty", words), (title, "warm", words)]
            runs += [("a new formula that falls at once", "warm", NEW_FORMULA)] * (title == next(iter(HUNTS)))
            for name, cache, claim in runs:
                flags = ["--no-shrink", "--fail-on-counterexample", "--db", f"{folder}/store.sqlite"]
                ours = measure([*SEARCHER, "hunt", *claim, *flags], statuses=(3,))
                ratios = f"{ours.wall / peer.wall:.2f} | {ours.cpu / peer.cpu:.2f}"
                print(f"| {name} | {cache} | {ours.wall:.1f} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
