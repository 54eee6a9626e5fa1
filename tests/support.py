"""Reference tables and data files for the tests."""

import json
from pathlib import Path

import pandas as pd
import pytest

import lifetimes_core as lc

TESTS = Path(__file__).resolve().parent
ROOT = TESTS.parent
OUTSIDE_DATA = ROOT.parent / "shared" / "data"


def reference_rows(table):
    rows = pd.read_csv(TESTS / "reference" / f"{table}.csv")
    return list(rows.assign(params=rows["params"].map(json.loads)).itertuples(index=False))


def outside_file(relative_path):
    """A file that is not ours to redistribute. The test skips where it is absent."""
    path = OUTSIDE_DATA / relative_path
    if not path.exists():
        pytest.skip(f"{relative_path} is third-party data that is not in this repository")
    return path


def sample_from_csv(path):
    table = pd.read_csv(path)
    return lc.Sample(table["time"], table.get("event"), table.get("count"))


def hard_case(name):
    return sample_from_csv(TESTS / "hard_cases" / f"{name}.csv")


def named_sample(name):
    """A data set of the reference tables, bundled or not."""
    bundled = ROOT / "data" / f"{name}.csv"
    return sample_from_csv(bundled if bundled.exists() else outside_file(f"test_only/{name}.csv"))
