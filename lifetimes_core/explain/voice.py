"""Engineering and clinical wording. Sentences are written once, of units that fail."""

import re
from dataclasses import dataclass

import pandas as pd

from lifetimes_core.errors import unknown_name

# In order. A capital at the start of a match is kept.
_CLINICAL = (
    (r", as with wear", ""),
    (r"units? still running", "censored patients"),
    (r"still running", "censored"),
    (r"(?<!time )(?<!another )(?<!any )\bunit(s?)\b(?! of (time|measure))(?!-)", r"patient\1"),
    (r"share failed", "share with the event"),
    (r"\b(have|has|had) failed\b(?! and)", r"\1 had the event"),
    (r"(?<!refits )\bfailed\b", "with the event"),
    (r"risk of failing", "risk of the event"),
    (r"never fail\b", "never have the event"),
    (r"will they fail", "will it happen"),
    (r"failure mode", "cause"),
    (r"\ba failure\b", "an event"),
    (r"\bfailure", "event"),
    (r"mean life\b", "mean survival time"),
    (r" \(B[\d.]+ life\)", ""),
    (r"\bB10 life\b", "10th percentile"),
    (r"\blives\b", "survival times"),
    (r"\blifetime", "survival time"),
    (r"\bwith age\b", "with time"),
    (r"\bat every age\b", "at all times"),
)
_HINTS = re.compile(
    r"(?<![a-z])(patients?|deaths?|dead|died|alive|relapsed?|remission|recur\w*|sex|gender|"
    r"tumou?r|diagnos\w*|placebo|ecog)(?![a-z])"
)


@dataclass(frozen=True)
class Voice:
    name: str
    rules: tuple[tuple[str, str], ...] = ()

    def say(self, text: str, keep: str | None = None) -> str:
        """`keep` is the user's own text, such as a unit. It stays, and so does what is “quoted”."""
        if not self.rules:
            return text
        own = rf"|(?<!\w){re.escape(keep)}(?!\w)" if keep else ""
        parts = re.split(f"(“[^”]*”{own})", text)
        for pattern, words in self.rules:
            parts[::2] = [_replaced(pattern, words, part) for part in parts[::2]]
        return "".join(parts)

    def table(self, table: pd.DataFrame, keep: str | None = None) -> pd.DataFrame:
        """For a table that holds no other text of the user's."""

        def say(cell: object) -> object:
            return self.say(cell, keep) if isinstance(cell, str) else cell

        return table.map(say).rename(columns=say) if self.rules else table


def _replaced(pattern: str, words: str, text: str) -> str:
    def same_case(match: re.Match[str]) -> str:
        new = match.expand(words)
        return new[:1].upper() + new[1:] if match[0][0].isupper() else new

    return re.sub(pattern, same_case, text, flags=re.IGNORECASE)


ENGINEERING, CLINICAL = Voice("engineering"), Voice("clinical", _CLINICAL)
VOICES = {voice.name: voice for voice in (ENGINEERING, CLINICAL)}


def get_voice(name: str) -> Voice:
    if name not in VOICES:
        raise unknown_name("wording", name, VOICES)
    return VOICES[name]


def voice_for(content: bytes) -> Voice:
    """Clinical if the start of a text file has words such as "died" or "patient"."""
    start = content[:1000]
    is_text = b"\0" not in start
    return CLINICAL if is_text and _HINTS.search(start.decode("latin-1").lower()) else ENGINEERING
