"""The one way in which a page keeps its state in the URL."""

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st

# Streamlit adds a step to the browser's history whenever the address changes. A page that only
# fills in its address, with no click or key since the last step, must not cost a press of Back.
_ONE_STEP = """<script>if (!window.historySteps) {
  const steps = window.historySteps = { earned: false }, push = history.pushState;
  for (const act of ["pointerdown", "pointerup", "keydown", "click", "input"]) {
    addEventListener(act, ({ target }) => {
      const link = act === "click" && target.closest?.("a[data-testid=stPageLink-NavLink]");
      steps.earned = true;
      steps.leaving = link && link.pathname !== location.pathname && location.pathname;
    }, true);
  }
  history.pushState = (state, title, address) => {
    const elsewhere = new URL(address, location).pathname !== location.pathname;
    // The next page's query can arrive before its path, and would spoil this page's step.
    if (!elsewhere && steps.leaving === location.pathname) return;
    steps.leaving = false;
    (elsewhere || steps.earned ? push : history.replaceState).call(history, state, title, address);
    steps.earned = false;
  };
}</script><style>.stElementContainer:has(> .stHtml > script) {display: none}</style>"""


def keep_history_short() -> None:
    """For every page, since the next one changes its address before it draws anything."""
    st.html(_ONE_STEP, unsafe_allow_javascript=True)


@dataclass(frozen=True)
class UrlState:
    """`owner` tells one use from another. It looks after `names`, or else the whole query."""

    owner: str
    names: tuple[str, ...] = ()

    def followed(self) -> dict[str, str]:
        """What a link asks for, once only, so that it never undoes a later choice."""
        asked, before = self._in_url(), st.session_state.get(self._key)
        st.session_state[self._key] = asked
        return {} if asked == before else asked

    def forget(self) -> None:
        st.session_state.pop(self._key, None)

    def keep(self, values: Mapping[str, str]) -> None:
        """Put these in the URL, in place of whatever else it looks after."""
        st.session_state[self._key], present = dict(values), self._in_url()
        if present != values:
            others = {k: v for k, v in st.query_params.to_dict().items() if k not in present}
            st.query_params.from_dict({**others, **values})

    @property
    def _key(self) -> str:
        return f"{self.owner}_in_url"

    def _in_url(self) -> dict[str, str]:
        query = st.query_params.to_dict().items()
        return {name: value for name, value in query if name in self.names or not self.names}


def forget_urls() -> None:
    """All that the address asks for is then followed, even if it was there before."""
    for key in [key for key in st.session_state if str(key).endswith("_in_url")]:
        del st.session_state[key]
