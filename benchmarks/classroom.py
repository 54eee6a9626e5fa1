"""Classes of visitors at once, each speaking to the server as its browser would.

Twenty real browsers would compete with the server for the processor, and measure mostly that.
"""

import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

import lifetimes_core as lc
from tests.live_app import Server, running_server

CLASS_SIZE, CLASSES = 20, 6
TRUTH = lc.MODELS["weibull"](shape=1.5, scale=100)


def _run_page(
    socket: ClientConnection, page: str, *widgets: WidgetState
) -> tuple[float, dict[str, list[Any]]]:
    """The wait until the page is complete, and its elements by kind."""
    request, start = BackMsg(), time.perf_counter()
    request.rerun_script.page_name = page
    request.rerun_script.widget_states.widgets.extend(widgets)
    socket.send(request.SerializeToString())
    elements: dict[str, list[Any]] = {}
    while True:
        message = ForwardMsg.FromString(socket.recv(timeout=600, decode=False))
        if kind := message.delta.new_element.WhichOneof("type"):
            elements.setdefault(kind, []).append(getattr(message.delta.new_element, kind))
        if message.WhichOneof("type") == "script_finished":
            assert "exception" not in elements
            return time.perf_counter() - start, elements


def _visit(server: Server, number: int, seat: int) -> tuple[float, float, float]:
    """Open Explore and Fit, then rank every model on a sample whose size is this seat's alone."""
    address = f"{server.url.replace('http', 'ws')}/_stcore/stream"
    with connect(address, max_size=None, proxy=None, ping_interval=None) as socket:
        explore, _ = _run_page(socket, "explore")
        fit, elements = _run_page(socket, "fit")
        assert elements["plotly_chart"]
        source = WidgetState(id=elements["button_group"][0].id)
        source.string_array_value.data.append("Paste numbers")
        box = _run_page(socket, "fit", source)[1]["text_area"][0]
        times = TRUTH.rvs(40 + seat, rng=CLASS_SIZE * number + seat)
        pasted = WidgetState(id=box.id, string_value=" ".join(map(str, times)))
        own, elements = _run_page(socket, "fit", source, pasted)
    text = " ".join(element.body for element in elements["markdown"])
    assert "Recommended" in text
    assert set(re.findall(r"(\d+) units", text)) == {str(40 + seat)}
    return explore, fit, own


def _megabytes(server: Server) -> float:
    command = ["ps", "-o", "rss=", "-p", str(server.pid)]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) / 1024


def run() -> None:
    print("Seconds until the server has sent the whole page, as median (longest)")
    with running_server() as server, ThreadPoolExecutor(CLASS_SIZE) as pool:
        _visit(server, CLASSES, 0)
        for number, size in enumerate([1] + [CLASS_SIZE] * CLASSES):
            waits = zip(*pool.map(partial(_visit, server, number), range(size)), strict=True)
            shown = [f"{statistics.median(each):.1f} ({max(each):.1f})" for each in waits]
            print(
                f"  {size:2} at once: Explore {shown[0]}, Fit {shown[1]}, own data {shown[2]}; "
                f"server {_megabytes(server):.0f} MB",
                flush=True,
            )


if __name__ == "__main__":
    run()
