"""Sections as plain text, without their charts."""

from collections.abc import Callable, Iterator, Sequence

from lifetimes_core.document.blocks import Aside, Bars, Block, Caution, Figure, Lead, Section, Table
from lifetimes_core.export.cells import readable_rows

# Makes text fit for a console. It comes before the columns are measured.
Spelling = Callable[[str], str]


def as_text(section: Section, spelt: Spelling = str) -> str:
    """Empty for a section that has only charts."""
    lines = [line for _, run in section.runs() for block in run for line in _lines(block, spelt)]
    return "\n".join(map(spelt, [section.heading, *lines])).strip("\n") if lines else ""


def table_lines(
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    numeric: Sequence[bool] = (),
    spelt: Spelling = str,
) -> Iterator[str]:
    """Aligned columns, to the right where they are `numeric`."""
    lines = [[spelt(cell).replace("\n", " ") for cell in row] for row in [headings, *rows]]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.rjust if right else str.ljust for right in numeric or [False] * len(widths)]
    for line in lines:
        cells = (pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        yield "  ".join(cells).rstrip()


def _lines(block: Block, spelt: Spelling) -> Iterator[str]:
    match block:
        case str():
            yield block
        case Aside():
            yield block.text
        case Caution():
            yield f"Warning: {block.text}"
        case Lead():
            yield from filter(None, [block.headline, block.text, block.detail])
            yield from (f"Warning: {warning}" for warning in block.warnings)
        case Figure():
            yield f"{block.title}: {block.value}." + f" {block.detail}." * bool(block.detail)
            yield from (f"  {warning}" for warning in block.warnings)
        case Bars():
            yield block.title
            yield "  " + ", ".join(f"{text} {label}" for label, _, text in block.rows)
        case Table():
            frame = block.shown.filter(block.columns) if block.columns else block.shown
            yield f"\n{block.caption}:" if block.caption else ""
            yield from table_lines(*readable_rows(frame), spelt)
