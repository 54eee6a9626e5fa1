"""How many processes can usefully run at once."""

import math
import os
import sys
from contextlib import suppress
from pathlib import Path

# Windows cannot wait on more, and `ProcessPoolExecutor` refuses them there.
MOST_ON_WINDOWS = 61
# A container's allowance, as "time per period" and "period", or "max".
_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def usable_cores() -> int:
    """The cores that this process may use, which can be far fewer than the machine has."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        allowed, period = map(int, _QUOTA.read_text(encoding="ascii").split())
        cores = min(cores, math.ceil(allowed / period))
    return allowed_workers(cores)


def allowed_workers(wanted: int) -> int:
    return min(wanted, MOST_ON_WINDOWS) if sys.platform == "win32" else wanted
