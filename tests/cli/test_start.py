import subprocess
import sys

from tests.support import ROOT


def test_the_help_loads_no_numerical_library():
    command = [sys.executable, "-X", "importtime", "-m", "lifetimes_core", "--help"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "simulate" in run.stdout and "argparse" in loaded
    assert not loaded & {"numpy", "scipy", "pandas", "plotly", "streamlit"}
