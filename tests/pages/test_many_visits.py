import sys

import pytest

from benchmarks._visitor import visiting
from tests.live_app import STREAMLIT, running_server


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit.")
def test_300_visits_under_macos_limit_on_open_files():
    with running_server(["sh", "-c", 'ulimit -Sn 256; exec "$@"', "sh", *STREAMLIT]) as server:
        for _ in range(300):
            with visiting(server) as visitor:
                assert "how long things last" in visitor.open("").text()
