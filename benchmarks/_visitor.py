"""A visitor who speaks to the server as a browser would, and draws nothing.

Twenty real browsers would compete with the server for the processor, and measure mostly that.
"""

import json
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

from tests.live_app import Server


class Arrival(NamedTuple):
    seconds: float
    kind: str
    element: Any
    fragment: str


class Sent(NamedTuple):
    """What one run of a script sent, and the seconds until it ended."""

    seconds: float
    arrivals: list[Arrival]

    def first(self, kind: str, pattern: str = "") -> Arrival:
        of_kind = (arrival for arrival in self.arrivals if arrival.kind == kind)
        found = next((a for a in of_kind if re.search(pattern, str(a.element))), None)
        assert found, f"The page has no {kind} like {pattern!r}."
        return found

    def text(self) -> str:
        return " ".join(getattr(arrival.element, "body", "") for arrival in self.arrivals)


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket, self._page, self._query = socket, "", ""
        self._widgets: dict[str, WidgetState] = {}

    def open(self, page: str, query: str = "") -> Sent:
        self._page, self._query, self._widgets = page, query, {}
        return self._run()

    def choose(self, buttons: Arrival, label: str) -> Sent:
        state = self._widgets[buttons.element.id] = WidgetState(id=buttons.element.id)
        state.string_array_value.data.append(label)
        return self._run(fragment=buttons.fragment)

    def enter(self, widget: Arrival, text: str) -> Sent:
        """Type into a box, or open the tab with this title."""
        self._widgets[widget.element.id] = WidgetState(id=widget.element.id, string_value=text)
        return self._run(fragment=widget.fragment)

    def trigger(self, component: Arrival, event: str, value: object) -> Sent:
        name = component.element.id
        self._widgets[name] = WidgetState(id=name, json_value="{}")
        state = WidgetState(
            id=f"$$STREAMLIT_INTERNAL_KEY_{name}__events",
            json_trigger_value=json.dumps([{"event": event, "value": value}]),
        )
        return self._run(state, fragment=component.fragment)

    def _run(self, *once: WidgetState, fragment: str = "") -> Sent:
        request, start, arrivals = BackMsg(), time.perf_counter(), []
        rerun = request.rerun_script
        rerun.page_name, rerun.query_string, rerun.fragment_id = self._page, self._query, fragment
        rerun.widget_states.widgets.extend([*self._widgets.values(), *once])
        self._socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(self._socket.recv(timeout=600, decode=False))
            seconds, delta = time.perf_counter() - start, message.delta
            if kind := delta.new_element.WhichOneof("type"):
                assert kind != "exception", f"/{self._page} failed."
                element = getattr(delta.new_element, kind)
                arrivals.append(Arrival(seconds, kind, element, delta.fragment_id))
            elif delta.add_block.tab_container.id:
                tabs = delta.add_block.tab_container
                arrivals.append(Arrival(seconds, "tabs", tabs, delta.fragment_id))
            elif message.HasField("page_info_changed"):
                self._query = message.page_info_changed.query_string
            elif (
                message.HasField("script_finished")
                and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                if not fragment:
                    # A browser forgets the widgets that have left the page.
                    shown = {getattr(arrival.element, "id", "") for arrival in arrivals}
                    self._widgets = {i: w for i, w in self._widgets.items() if i in shown}
                return Sent(seconds, arrivals)


@contextmanager
def visiting(server: Server) -> Iterator[Visitor]:
    address = f"{server.url.replace('http', 'ws')}/_stcore/stream"
    with connect(address, max_size=None, proxy=None, ping_interval=None, open_timeout=600) as line:
        yield Visitor(line)
