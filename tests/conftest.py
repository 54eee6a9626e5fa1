import os
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")
# Pages under AppTest do their heavy work on a thread, through the same queue and pickling.
os.environ.setdefault("HAZARD_LAB_WORKERS", "0")
_MAIN = sys.modules["__main__"]


@pytest.fixture(autouse=True)
def own_main_module():
    """AppTest leaves its script as __main__, which any worker process would then run."""
    sys.modules["__main__"] = _MAIN
