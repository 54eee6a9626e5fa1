import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")
_MAIN = sys.modules["__main__"]


@pytest.fixture(autouse=True)
def own_main_module():
    """AppTest leaves its script as __main__, which any worker process would then run."""
    sys.modules["__main__"] = _MAIN
