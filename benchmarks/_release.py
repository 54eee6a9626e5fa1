"""The released tree beside this one, so that both are measured in one run."""

import compileall
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

RELEASE = "3bfaa29"
ROOT = Path(__file__).resolve().parent.parent


@contextmanager
def released_tree() -> Iterator[Path]:
    """A folder in which `python -m ...` runs the release, on this environment's libraries."""
    command = ["git", "archive", "--format=zip", RELEASE]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        zipfile.ZipFile(BytesIO(archive)).extractall(folder)
        for tree in (folder, ROOT):
            for package in ("lifetimes_core", "pages"):
                compileall.compile_dir(tree / package, quiet=1)
        where = "import importlib.util as u; print(u.find_spec('lifetimes_core').origin)"
        found = subprocess.check_output([sys.executable, "-c", where], cwd=folder, text=True)
        assert Path(found.strip()).is_relative_to(folder), "The release would run today's core."
        yield folder


def against(job: str, ours: float, released: float, target: float) -> str:
    """A line on two times in seconds, whose ratio should be at most `target`."""
    verdict = "meets" if ours <= target * released else "MISSES"
    times = f"{ours:.3g} s against {released:.3g} s released"
    return f"{job}: {times}, {ours / released:.2f} of it; {verdict} {target:g}"
