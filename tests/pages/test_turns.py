import time
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby

import pytest

from pages.widgets.shared.turns import taking_turns


def work(name, log):
    with taking_turns() as wait:
        for _ in range(3):
            wait()
            log.append(name)
            time.sleep(0.002)


def test_short_computations_run_one_after_another_even_after_one_fails():
    with pytest.raises(ZeroDivisionError), taking_turns() as wait:
        wait()
        raise ZeroDivisionError
    log = []
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, "abcd", [log] * 4))
    assert sorted(name for name, _ in groupby(log)) == list("abcd")
