"""Run the benchmarks that are named, or all of them: `python -m benchmarks fitting study`."""

import os
import platform
import subprocess
import sys
from pathlib import Path

from lifetimes_core.cores import usable_cores

# Every job and every peer gets one core, and reliability must not open a window.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="Agg")

print(
    f"Python {platform.python_version()} on {platform.machine()}, {usable_cores()} cores",
    flush=True,
)
for name in sys.argv[1:] or sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py")):
    print(f"\n== {name}", flush=True)
    # A process each, so that none inherits another's memory.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
