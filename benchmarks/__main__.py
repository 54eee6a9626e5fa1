"""Run the benchmarks that are named, or all of them: `python -m benchmarks fitting study`."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

# Every job and every peer gets one core, and reliability must not open a window.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="Agg")

print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py")):
    print(f"\n== {name}", flush=True)
    import_module(f"benchmarks.{name}").run()
