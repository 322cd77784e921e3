"""The machine that a measurement was taken on, and measuring one command."""

import os
import platform
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from searcher.families.nauty import find_geng

SEARCHER = [sys.executable, "-m", "searcher"]


def beside_geng(program: str) -> str:
    """The path of one of nauty's programs."""
    geng = Path(find_geng() or sys.exit("this benchmark needs nauty"))
    found = shutil.which(geng.with_name(geng.name.replace("geng", program)))
    return found or sys.exit(f"{program} is not beside {geng}")


def hardware() -> str:
    info = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    model = re.search(r"model name\s*: (.*)", info)
    clock = re.search(r"cpu MHz\s*: (\d+)", info)
    parts = [
        model[1] if model else platform.processor(),
        *([f"{int(clock[1]) / 1000:.1f} GHz"] if clock else []),
        *(["AVX-512"] if "avx512f" in info else []),
        f"{os.cpu_count()} cores",
        f"{platform.system()} {platform.machine()}",
        f"Python {platform.python_version()}",
    ]
    return ", ".join(parts)


@dataclass(frozen=True)
class Measured:
    cpu: float
    """Seconds, user and system, of the command and all its descendants."""
    wall: float
    megabytes: float
    """The peak resident memory of its largest process."""
    output: str


def measure(command: Sequence[str], keep_output: bool = True, statuses: Sequence[int] = (0,)) -> Measured:
    started = time.perf_counter()
    output = subprocess.PIPE if keep_output else subprocess.DEVNULL
    with subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, text=True) as process:
        printed = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        raise subprocess.CalledProcessError(process.returncode, command)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, megabytes, printed)
