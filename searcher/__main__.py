"""The `searcher` command, and `python -m searcher`."""

import sys


def main() -> None:
    try:
        from searcher import cli  # in here, since Ctrl-C may come while it loads

        cli.main()
    except KeyboardInterrupt:
        sys.exit("Interrupted.")


if __name__ == "__main__":
    main()
