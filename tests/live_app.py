"""A real server on localhost and a browser to visit it, for tests and benchmarks."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

ROOT = Path(__file__).resolve().parent.parent
STREAMLIT = (sys.executable, "-m", "streamlit", "run", "app.py")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
# A drawn line, in any of the kinds of chart.
CHART = ".js-plotly-plot .trace, .explorer .main[d], .live figure path, .board figure path"
_TURNS = count()
_PROTOCOL = {
    "fields": {f.number: f.name for f in ForwardMsg.DESCRIPTOR.fields},
    "requests": {f.number: f.name for f in BackMsg.DESCRIPTOR.fields},
    "heartbeat": list(BackMsg(app_heartbeat=True).SerializeToString()),
    "cutShort": ForwardMsg.FINISHED_EARLY_FOR_RERUN,
}
# The page looks idle between a click and the start of its run, so this listens to the socket.
_WATCHER = """({ fields, requests, heartbeat, cutShort }) => {
  // A protobuf message's outer fields by name, with the value of those that are numbers.
  function decode(data, names) {
    const bytes = new Uint8Array(data), found = {};
    let at = 0;
    const number = () => {
      let value = 0, scale = 1;
      do { value += (bytes[at] & 127) * scale; scale *= 128; } while (bytes[at++] & 128);
      return value;
    };
    while (at < bytes.length) {
      const tag = number(), value = found[names[tag >> 3]] = number();
      if ((tag & 7) === 2) at += value;
    }
    return found;
  }

  let socket, run = "asked", uploads = 0, events = 0, unanswered = 0;
  const send = WebSocket.prototype.send;
  function receive(event) {
    const message = decode(event.data, fields);
    if ("heartbeat_ack" in message) return void (unanswered = 0);
    events++;
    if ("file_urls_response" in message) uploads--;
    if ("new_session" in message) run = "running";
    if (run === "running" && (message.script_finished ?? cutShort) !== cutShort) run = "ended";
  }
  WebSocket.prototype.send = function (data) {
    if (socket !== this) (socket = this).addEventListener("message", receive);
    const message = decode(data, requests);
    events++;
    if ("rerun_script" in message) run = "asked";
    if ("file_urls_request" in message) uploads++;
    send.call(this, data);
  };

  // A widget may hold a change back on a short timer.
  const timers = new Set(), { setTimeout: start, clearTimeout: stop } = window;
  window.setTimeout = (act, delay = 0, ...rest) => {
    const timer = start(() => { timers.delete(timer); act(...rest); }, delay);
    if (delay <= 400) timers.add(timer);
    return timer;
  };
  window.clearTimeout = timer => { timers.delete(timer); stop(timer); };

  // Asked once a frame. Any message in either direction starts the steps again.
  function* steps() {
    const has = id => document.querySelector(`[data-testid=${id}]`);
    while (run !== "ended" || uploads || socket.readyState !== WebSocket.OPEN) yield;
    // Two requests may share one run. The server answers in order, so this shows that it has both.
    unanswered = 1;
    send.call(socket, new Uint8Array(heartbeat));
    do yield; while (unanswered);
    const waiting = [...timers];
    do yield; while (waiting.some(timer => timers.has(timer)));
    const running = () => has("stApp")?.dataset.testScriptState !== "notRunning";
    const loading = () => has("stSkeleton") || has("stFileChipIconSpinner");
    // A finished upload asks for its run just after it is drawn.
    for (let calm = 0; calm < 3; yield) {
      calm = running() || loading() || !has("stHeading") ? 0 : calm + 1;
    }
  }
  let last, wait;
  window.isSettled = turn => {
    if (last !== (last = `${turn} ${events}`)) wait = steps();
    return wait.next().done;
  };
}"""


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


@contextmanager
def running_server(
    command: Sequence[str] = STREAMLIT, folder: Path = ROOT, port: int | None = None
) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    settings = {"STREAMLIT_SERVER_PORT": str(port), "STREAMLIT_SERVER_HEADLESS": "true"}
    # The workers that a user would get, whatever the tests' own process has.
    settings["HAZARD_LAB_WORKERS"] = ""
    process = subprocess.Popen(
        command, cwd=folder, env=os.environ | settings, stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.1)
        yield Server(f"http://localhost:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def open_browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        browser.new_context, browser.new_page = map(
            _watched, (browser.new_context, browser.new_page)
        )
        try:
            yield browser
        finally:
            browser.close()


def _watched(create: Callable) -> Callable:
    def create_watched(**options):
        created = create(**options)
        created.add_init_script(f"({_WATCHER})({json.dumps(_PROTOCOL)})")
        return created

    return create_watched


def settle(page: Page) -> None:
    """Wait until all that the visitor has done has reached the server, and its answer is drawn."""
    page.wait_for_function("turn => isSettled(turn)", arg=next(_TURNS))
