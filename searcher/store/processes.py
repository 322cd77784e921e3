"""Whether the process behind an unfinished run is still at work."""

import json
import os
import socket
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

HEARTBEAT_SECONDS = 15
"""A sweep touches its run so often, also while no shard ends."""

_SILENT_SECONDS = 180  # allows for clocks that differ
_SILENT_SECONDS_WITHOUT_HEARTBEAT = 3600
_QUERY_LIMITED_INFORMATION, _STILL_ACTIVE = 0x1000, 259


def this_process() -> str:
    """For the column `process`."""
    pid = os.getpid()
    return json.dumps({"host": socket.gethostname(), "space": _space(), "pid": pid, "birth": _birth(pid)})


def host_of(process: str | None) -> str | None:
    return str(json.loads(process)["host"]) if process else None


def age(updated: str) -> float:
    """In seconds."""
    return max(0.0, (datetime.now(UTC) - datetime.fromisoformat(updated)).total_seconds())


def state_of(process: str | None, updated: str) -> Literal["running", "dead", "unknown"]:
    """Of an unfinished run. The system is asked where it can know, and otherwise silence decides."""
    if process is None:
        return "dead" if age(updated) > _SILENT_SECONDS_WITHOUT_HEARTBEAT else "unknown"
    theirs, ours = json.loads(process), _space()
    if theirs["host"] == socket.gethostname():
        if ours and theirs["space"] == ours:
            return "running" if _birth(theirs["pid"]) == theirs["birth"] else "dead"
        if ours and age(updated) > _uptime():
            return "dead"  # the machine has been started again since
        if not ours and not _exists(theirs["pid"]):
            return "dead"
    return "dead" if age(updated) > _SILENT_SECONDS else "running"


def _space() -> str | None:
    """On Linux, the boot and the container in which process numbers have their meaning."""
    with suppress(OSError):
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{boot} {os.readlink('/proc/self/ns/pid')}"
    return None


def _uptime() -> float:
    return float(Path("/proc/uptime").read_text().split()[0])


def _birth(pid: int) -> str | None:
    """On Linux, when a living process started. That tells it from a later one with its number."""
    with suppress(OSError):
        state, *fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
        return None if state in (b"Z", b"X") else fields[18].decode()
    return None


def _exists(pid: int) -> bool:
    try:
        if sys.platform == "win32":  # where signal 0 is Ctrl-C
            import _winapi

            handle = _winapi.OpenProcess(_QUERY_LIMITED_INFORMATION, False, pid)
            status = _winapi.GetExitCodeProcess(handle)
            _winapi.CloseHandle(handle)
            return status == _STILL_ACTIVE
        os.kill(pid, 0)
    except OSError as problem:
        return isinstance(problem, PermissionError)
    return True
