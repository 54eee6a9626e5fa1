"""What follows the exact picture through unseen components, so that it never holds that up: the
shapes on offer, the sweeps that a drag draws from, and the shape map."""

import json
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

import streamlit as st

from lifetimes_core.distributions.formulas import is_typed
from lifetimes_core.distributions.shapes.regions import shaping_parameters
from lifetimes_core.errors import DataError
from lifetimes_core.plots.view import View
from pages.widgets.explore import explorer_data
from pages.widgets.shared.cached import shared_store
from pages.widgets.shared.waiting import Result, wait_in
from pages.widgets.workers.pool import BusyError, the_pool
from pages.widgets.workers.priority import Priority
from pages.widgets.workers.store import Store

# Each takes under a megabyte.
MOST_VIEWS = 64
_FEEDS: dict[str, Callable[[View], object]] = {
    "shapes": explorer_data.shapes_data,
    "frames": explorer_data.frame_sweeps,
    "numbers": explorer_data.number_sweeps,
    "map": explorer_data.map_data,
}
_PARTS = {"exact": explorer_data.exact_data, **_FEEDS}
_SLOW_PARTS = Store(MOST_VIEWS * len(_PARTS))
_FAILED = '{"failed": true}'
# Until it has content, it asks again.
_SCRIPT = """export default function ({ data: { kind, content }, setTriggerValue }) {
  const timers = (window.explorerTimers ??= {});
  clearInterval(timers[kind]);
  if (content) {
    (window.explorerFeed ??= {})[kind] = JSON.parse(content);
    window.dispatchEvent(new CustomEvent("explorer-feed", { detail: kind }));
  } else timers[kind] = setInterval(() => setTriggerValue("again", true), 600);
  const timer = timers[kind];
  return () => clearInterval(timer);
}"""


def _written(view: View, kind: str) -> str:
    """As text, which Streamlit sends on without looking through it for tables."""
    return json.dumps(_PARTS[kind](view), ensure_ascii=False, separators=(",", ":"))


@st.cache_resource(max_entries=MOST_VIEWS * len(_PARTS), show_spinner=False)
def _kept(key: str, kind: str, _view: View) -> str:
    return _written(_view, kind)


def may_be_slow(names: str) -> bool:
    """Of models' names. Any but the catalogue's has a generator's bracket or a formula's sign."""
    return "(" in names or is_typed(names)


def _is_slow(view: View) -> bool:
    return any(may_be_slow(d.model.name) for d in (view.d, *view.pins))


def in_worker(key: Hashable, compute: Callable[[], Result]) -> Result:
    """Kept apart from the shared results, which a few drags would otherwise push out."""
    start = partial(the_pool().submit, lambda _: compute(), Priority.ANSWER, apart=True)
    return wait_in(
        st.empty(), "Working out the curves", lambda: _SLOW_PARTS.job(key, start)
    ).result()


def part(view: View, kind: str) -> str:
    if _is_slow(view):
        return in_worker((view.key, kind), partial(_written, view, kind))
    return _kept(view.key, kind, view)


def _from_worker(view: View, kind: str) -> str | None:
    """None while it is under way. A search over a typed formula's values can take many seconds."""
    model, key = view.d.model, [kind, view.d.model.name]
    if kind == "map" and view.pair:
        held = {n: view.d.params[n] for n in shaping_parameters(model) if n not in view.pair}
        key.append(repr((held, [view.sliders[name] for name in view.pair])))
    job = shared_store().find(tuple(key))
    if not job or job.ending == "cancelled":
        with suppress(BusyError):
            shared_store().job(
                tuple(key),
                lambda: the_pool().submit(lambda _: _written(view, kind), Priority.RANKING, True),
            )
        return None
    # Each look tells the pool that the work is still wanted.
    with job.watched():
        if job.ending is None:
            return None
        return job.result() if job.ending == "done" else _FAILED


@st.fragment
def send_feeds(view: View) -> None:
    feed = st.components.v2.component("explorer_feed", js=_SCRIPT)
    st.html("<style>div:has(> .st-key-explorer_feeds) {display: none}</style>")
    slow = may_be_slow(view.d.model.name) and view.d.params
    with st.container(key="explorer_feeds"):
        for kind in _FEEDS:
            content: str | None = _FAILED
            # Without its sweeps, a slider still gets its curves on release.
            with st.empty(), suppress(DataError):
                content = (_from_worker if slow and kind in ("shapes", "map") else part)(view, kind)
            data = {"kind": kind, "content": content}
            feed(key=f"explorer_{kind}", data=data, on_again_change=lambda: None)
