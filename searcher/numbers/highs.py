"""Starting and running HiGHS, which solves linear programs in floats."""

from typing import Any


def new_solver(**options: Any) -> Any:
    import highspy  # only a search needs it, and it is slow to load

    solver = highspy.Highs()
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        solver.setOptionValue(name, value)
    return solver


def run_to_optimum(solver: Any) -> bool:
    """HiGHS keeps the threads of its first run, which may be a user's, and refuses to run on another number."""
    import highspy

    if (
        solver.run() == highspy.HighsStatus.kError
        and solver.getModelStatus() == highspy.HighsModelStatus.kNotset
    ):
        solver.setOptionValue("threads", 0)  # as many as there are already
        solver.run()
    return bool(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)
