"""Any text as ASCII that pdflatex prints as it was written, with no package loaded."""

import re
import unicodedata

_NAMED = (
    "ß ss,æ ae,Æ AE,œ oe,Œ OE,ø o,Ø O,ł l,Ł L,ı i,£ pounds,§ S,† dag,… dots,"
    "€ texteuro,° textdegree,‰ textperthousand,© copyright,® textregistered"
)
# The standard font has other glyphs in the places of < > | and ", and joins -- and ?` into one.
_TEXT = {
    **{mark: f"\\{mark}" for mark in "#$%&_{}"},
    # After the end of a row, these would be read as its options.
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    **{"–": "{--}", "—": "{---}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}"},
    **{"„": "{,,}", "‐": "-", "‑": "-", "⁄": "/", "¿": "{?`}", "¡": "{!`}"},
    **{mark: f"\\{name}{{}}" for mark, name in map(str.split, _NAMED.split(","))},
}
_GREEK = (
    "α alpha,β beta,γ gamma,δ delta,ε varepsilon,ϵ epsilon,ζ zeta,η eta,θ theta,ϑ vartheta,ι iota,"
    "κ kappa,λ lambda,μ mu,ν nu,ξ xi,π pi,ρ rho,σ sigma,ς varsigma,τ tau,υ upsilon,φ varphi,ϕ phi,"
    "χ chi,ψ psi,ω omega,Γ Gamma,Δ Delta,Θ Theta,Λ Lambda,Ξ Xi,Π Pi,Σ Sigma,Υ Upsilon,Φ Phi,"
    "Ψ Psi,Ω Omega"
)
_SYMBOLS = (
    "ℓ ell,∞ infty,× times,· cdot,± pm,÷ div,≤ leq,≥ geq,≠ neq,≈ approx,→ rightarrow,"
    "← leftarrow,↑ uparrow,↓ downarrow,↗ nearrow,↘ searrow,√ surd,∑ Sigma,∈ in,• bullet,"
    "✓ surd,« ll,» gg"
)
_MATH = {
    **{mark: f"{{\\{name}}}" for mark, name in map(str.split, f"{_GREEK},{_SYMBOLS}".split(","))},
    **{
        mark: f"\\mathrm{{{like}}}"
        for mark, like in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)
    },
    "−": "{-}",
    "′": "{}'",
}
# A combining mark's command in text, and in mathematics.
_ACCENTS = {
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", "ddot"),
    "\u030c": ("v", "check"),
    "\u0323": ("d", "underline"),
    "\u0326": ("c", "underline"),
    "\u0327": ("c", "underline"),
    # The standard font has no ogonek; a cedilla is the nearest.
    "\u0328": ("c", "underline"),
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "₀₁₂₃₄₅₆₇₈₉₊₋"
_PIECE = re.compile(f"[{_RAISED}]+|[{_LOWERED}]+|.[{''.join(_ACCENTS)}]*")


def latex_text(text: str) -> str:
    """A character that the standard fonts lack is printed as its code, such as [U+4E2D]."""
    pieces = _PIECE.findall(
        unicodedata.normalize("NFD", " ".join(text.split())).replace("=\u0338", "≠")
    )
    latex = ""
    for before, piece in zip(["", *pieces], pieces, strict=False):
        written = _piece(piece)
        if written.startswith("$") and latex.endswith("$") and not latex.endswith(r"\$"):
            latex = latex[:-1] + written[1:]
        else:
            latex += "{}" * (piece == before and piece in "-'") + written
    return latex


def _piece(piece: str) -> str:
    base, accents = piece[0], piece[1:]
    if base in _RAISED + _LOWERED:
        script = unicodedata.normalize("NFKC", piece).replace("−", "-")
        return f"${{}}{'^' if base in _RAISED else '_'}{{{script}}}$"
    if base in _MATH:
        latex = _MATH[base]
        for accent in accents:
            latex = f"\\{_ACCENTS[accent][1]}{{{latex}}}"
        return f"${latex}$"
    if base.isascii() and base.isalpha():
        latex = r"\i" if base == "i" and accents else base
        for accent in accents:
            latex = f"\\{_ACCENTS[accent][0]}{{{latex}}}"
        return latex
    if accents:
        return "".join(map(_character, unicodedata.normalize("NFC", piece)))
    return _character(base)


def _character(character: str) -> str:
    if character in _TEXT or " " <= character <= "~":
        return _TEXT.get(character, character)
    if unicodedata.category(character) == "Cf":
        return ""
    if (simpler := unicodedata.normalize("NFKC", character)) != character:
        return f"{{{latex_text(simpler)}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"
