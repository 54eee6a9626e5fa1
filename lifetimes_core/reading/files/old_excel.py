"""Counting the cells and text of an .xls workbook, all of which calamine loads on opening it."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, islice, takewhile
from struct import Struct, unpack_from

import numpy as np

from lifetimes_core.reading.files.workbook_sizes import Size

_END, _PASSWORD, _CONTINUED, _SHEET, _STRINGS, _DIMENSIONS = 0x0A, 0x2F, 0x3C, 0x85, 0xFC, 0x200
_SHARED_TEXT, _RUN_OF_NUMBERS = 0xFD, 0xBD
_CELLS = 0x06, 0xD6, 0x203, 0x204, 0x205, 0x27E, _SHARED_TEXT, _RUN_OF_NUMBERS
_HEAD = Struct("<HH").unpack_from
_CELL = np.dtype(
    [*((name, "<u2") for name in ("kind", "size", "row", "column", "style")), ("string", "<u4")]
)
_NO_SECTOR = 0xFFFFFFFA


def count_old_excel(content: bytes, size: Size) -> None:
    for stream in _workbook_streams(content):
        records = list(takewhile(lambda record: record[0] != _END, _records(stream)))
        kinds = [kind for kind, _ in records]
        if _PASSWORD in kinds:
            return
        first = kinds.index(_STRINGS) if _STRINGS in kinds else len(kinds)
        table = takewhile(lambda record: record[0] in (_STRINGS, _CONTINUED), records[first:])
        starts = [unpack_from("<I", body)[0] for kind, body in records if kind == _SHEET]
        shared = np.concatenate([_count_sheet(stream, start, size) for start in starts])
        # A string that is used once takes no more than it does in the file.
        used, times = np.unique(shared, return_counts=True)
        repeated = dict(zip(used[times > 1].tolist(), times[times > 1].tolist(), strict=True))
        lengths = islice(_string_lengths([body for _, body in table]), max(repeated, default=0) + 1)
        size.add(text=sum(length * repeated.get(n, 0) for n, length in enumerate(lengths)))


def _count_sheet(stream: bytes, start: int, size: Size) -> np.ndarray:
    """Gives the number of the shared string in each cell that has one."""
    places, at, last = [], start, len(stream) - _CELL.itemsize
    while at <= last and (head := _HEAD(stream, at))[0] != _END:
        places.append(at)
        at += 4 + head[1]
    # A cell's record as it would be read from each byte of the stream.
    records = np.ndarray(last + 1, _CELL, stream, strides=1)[places]
    for place in np.compress((records["kind"] == _DIMENSIONS) & (records["size"] == 14), places):
        top, bottom, _, right = unpack_from("<IIHH", stream, place + 4)
        if max(top, bottom) * right > 2**25:
            raise ValueError("No sheet of this format is so large.")
    cells = records[np.isin(records["kind"], _CELLS)]
    run = np.where(cells["kind"] == _RUN_OF_NUMBERS, cells["size"].astype(int) // 6 - 1, 1)
    span = (int(cells["row"].max(initial=0)) + 1) * int((cells["column"] + run).max(initial=0))
    size.add(span, at - start)
    return cells["string"][cells["kind"] == _SHARED_TEXT]


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at + 4 <= len(stream):
        kind, length = _HEAD(stream, at)
        yield kind, stream[at + 4 : (at := at + 4 + length)]


def _string_lengths(records: list[bytes]) -> Iterator[int]:
    """A string that runs on into the next record says again whether its characters are wide."""
    table, ends, at = b"".join(records), list(accumulate(map(len, records))), 8
    end, last = 0, len(table) - 3
    while at <= last:
        left, flags = unpack_from("<HB", table, at)
        yield left
        if not flags and at + 3 + left <= end:
            at += 3 + left
            continue
        runs, phonetic, wide = (flags & 8) // 4, flags & 4, flags & 1
        at += 3 + runs + phonetic
        extra = 4 * int.from_bytes(table[at - phonetic - runs : at - phonetic], "little")
        extra += int.from_bytes(table[at - phonetic : at], "little")
        while at + (left << wide) > (end := ends[bisect_left(ends, at)]) and end < len(table):
            left, wide, at = left - ((end - at) >> wide), table[end] & 1, end + 1
        at += (left << wide) + extra


def _workbook_streams(content: bytes) -> Iterator[bytes]:
    """The file is a small disk, with a table that says which sector follows which."""
    shift, directory, small_table, more = unpack_from("<30xH16xI8xI4xI", content)
    step = 1 << shift
    disk = content[step:]

    def chain(first: int, follows: list[int], disk: bytes = disk, step: int = step) -> bytes:
        pieces: dict[int, bytes] = {}
        while first < len(follows) and first not in pieces:
            pieces[first], first = disk[first * step : (first + 1) * step], follows[first]
        return b"".join(pieces.values())

    def numbers(block: bytes) -> list[int]:
        return np.frombuffer(block, "<u4", len(block) // 4).tolist()

    places = numbers(content[76:512])
    while more < _NO_SECTOR and len(places) * step <= len(disk):
        *further, more = numbers(disk[more * step : (more + 1) * step])
        places += further
    table = numbers(b"".join(disk[n * step : (n + 1) * step] for n in dict.fromkeys(places)))
    entries = chain(directory, table)
    small_disk = chain(unpack_from("<116xI", entries)[0], table)
    for at in range(0, len(entries) - 127, 128):
        name, first, length = unpack_from("<64s52xII", entries, at)
        if name.decode("utf-16-le", "replace").partition("\0")[0].lower() in ("workbook", "book"):
            small = numbers(chain(small_table, table)), small_disk, 64
            yield (chain(first, *small) if length < 4096 else chain(first, table))[:length]
