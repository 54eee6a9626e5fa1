"""What can be done with a drawing."""

import math
from typing import NamedTuple

import streamlit as st

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.document.blocks import Bars
from lifetimes_core.explain.finding import Finding
from lifetimes_core.plots.drawing.closest import IDEAL_UNITS, closest_models
from lifetimes_core.plots.drawing.recovery import censored_sample, recovery
from lifetimes_core.plots.drawing.sketch import LAST_AGE, STARTS, STEPS, Sketch
from pages.widgets.data_input.handover import send_to_fit
from pages.widgets.draw.board import LINK_NAME
from pages.widgets.shared.cached import Priority, cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to
from pages.widgets.shared.live.component import next_seed_button, seed_of, show_scene
from pages.widgets.shared.sections import show_blocks

_SIZES = (20, 50, 100, 200, 500, 1000, 2000, 5000)


class _Drawings(NamedTuple):
    """Results for a named shape are kept for everyone, and the others for this visitor."""

    dataset: str | None
    key: str = "drawings"

    @classmethod
    def of(cls, sketch: Sketch) -> "_Drawings":
        return cls("named shapes" if sketch in STARTS.values() else None)


def _link_to(d: Distribution) -> dict[str, str]:
    """Explore's query, with the digits that matter."""
    return {"model": d.model.name, **{name: f"{value:.5g}" for name, value in d.params.items()}}


def closest(sketch: Sketch) -> None:
    levels = sketch.levels

    def cards(progress: Progress) -> list[tuple[str, str, dict[str, str]]]:
        drawn = Sketch(levels)
        return [
            (near.frame(drawn).packed(), near.distribution.model.label, _link_to(near.distribution))
            for near in closest_models(drawn, progress=progress)
        ]

    found = cached(
        _Drawings.of(sketch), ("closest", levels), "Trying every model", cards, Priority.RANKING
    )
    for place, (column, (packed, label, query)) in enumerate(
        zip(st.columns(3, border=True), found, strict=False)
    ):
        with column:
            show_scene(packed, f"closest_{place}")
            link_to(f"Open {label} in Explore", "pages/explore.py", query)
    st.caption(
        f"Best first, by AIC on {IDEAL_UNITS:,} units that fail just as you drew. So the ages at "
        "which many still work count most, and of two that are as close, the simpler wins."
    )


def sampled(sketch: Sketch) -> None:
    controls, picture = st.columns([2, 3], gap="medium")
    with controls:
        size = st.select_slider(
            "Units", _SIZES, 200, "{:,}".format, key="draw_size", persist_state="session"
        )
        label = "Censored at random ages"
        percent = st.slider(label, 0, 80, 0, 5, "%d%%", key="draw_running", persist_state="session")
        label = f"Stop watching at age {LAST_AGE}, where the drawing ends"
        stop = st.checkbox(label, True, key="draw_stop", persist_state="session")
        oldest = LAST_AGE if stop else math.inf
        seed, levels = seed_of("draw"), sketch.levels
        sample = censored_sample(sketch.distribution, size, percent / 100, seed, oldest)
        with st.container(horizontal=True):
            next_seed_button("Another sample", "draw")
            icon = ":material/query_stats:"
            if st.button("Send to Fit", type="primary", icon=icon, disabled=not sample.n_events):
                send_to_fit(sample, "Sample from your drawing", "years")

    def outcome(_: Progress) -> tuple[str, Finding, str, Bars | None, str]:
        found = recovery(Sketch(levels), sample)
        bars = Bars(*found.bars) if found.bars else None
        return found.outcome, found.finding, found.text, bars, found.frame.packed()

    with picture:
        key = "recovery", levels, size, percent, seed, stop
        result, told, text, bars, packed = cached(
            _Drawings.of(sketch), key, "Fitting the sample", outcome
        )
        st.markdown(f"**{as_text(told.headline)}.** {as_text(told.detail)}")
        show_scene(packed, "recovery")
    with controls:
        {"recovered": st.success, "unclear": st.info, "mistaken": st.warning}[result](text)
        show_blocks(bars)


def share(sketch: Sketch) -> None:
    st.markdown("This link opens on your drawing. So does the page's own address.")
    link = f"{st.context.url or '/draw'}?{LINK_NAME}={sketch.text}"
    st.code(link, language=None, wrap_lines=True)
    st.markdown("In Python it is a distribution like any other:")
    heights = [level / STEPS for level in sketch.levels]
    st.code(
        f"import lifetimes_core as lc\n\nlife = lc.drawn_distribution({heights})\n"
        "print(life.median(), life.mean())",
        wrap_lines=True,
    )
