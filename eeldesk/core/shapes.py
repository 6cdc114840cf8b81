"""Lines and polygons as short texts, so that a table can hold them like any other cell.

A shape is its parts with a space between them. A part is its points in millionths of a degree of
WGS 84, longitude first, each as its step from the point before. A step is written five bits to a
letter, lowest first, with its sign in the lowest bit. A polygon's parts are its rings: each outer
one runs anticlockwise, and is followed by its holes, which run clockwise.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats, Integers

_STEPS_A_DEGREE = 1e6
#: The first 32 letters end a number, and the others say that it goes on.
_LETTERS = np.frombuffer(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZ012345abcdefghijklmnopqrstuvwxyz6789_~", np.uint8
)
_LONGEST = 6
_CODES = np.zeros(256, np.uint8)
_CODES[_LETTERS] = np.arange(64)
_NUMBER = "[a-z6-9_~]{0,5}+[A-Z0-5]"
_PART = f"(?:{_NUMBER}{_NUMBER}){{2,}}+"
_SHAPE = re.compile(f"{_PART}(?: {_PART})*+")


@dataclass(frozen=True)
class Parts:
    """Many lines or rings, end to end."""

    #: [point, 2]: longitude and latitude.
    points: Floats
    #: Where each part starts among the points, then the number of points.
    starts: Integers
    #: By part: the row of the table that it belongs to. These never fall.
    row: Integers

    def __len__(self) -> int:
        return len(self.row)

    @cached_property
    def part(self) -> Integers:
        """By point."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))


def is_shape(text: str) -> bool:
    return _SHAPE.fullmatch(text) is not None


def encode(parts: Parts, rows: int) -> list[str]:
    """The text of each row. A row with no part has an empty one."""
    whole = np.rint(parts.points * _STEPS_A_DEGREE).astype(np.int32)
    steps = np.diff(whole, axis=0, prepend=np.zeros((1, 2), np.int32))
    steps[parts.starts[:-1]] = whole[parts.starts[:-1]]
    numbers = ((steps << 1) ^ (steps >> 31)).ravel()
    codes = np.empty((len(numbers), _LONGEST), np.uint8)
    written = np.ones(codes.shape, bool)
    for place in range(_LONGEST):
        written[:, place] = (numbers > 0) | (place == 0)
        codes[:, place] = (numbers & 31) + 32 * (numbers > 31)
        numbers = numbers >> 5
    letters = _LETTERS[codes[written]].tobytes().decode()
    ends = np.r_[0, np.cumsum(written.sum(1))][2 * parts.starts].tolist()
    texts: list[list[str]] = [[] for _ in range(rows)]
    for part, row in enumerate(parts.row.tolist()):
        texts[row].append(letters[ends[part] : ends[part + 1]])
    return [" ".join(each) for each in texts]


def decode(texts: Sequence[str]) -> Parts:
    """Each text is empty, or has passed `is_shape`."""
    by_row = [text.split() for text in texts]
    words = [word for each in by_row for word in each]
    row = np.repeat(np.arange(len(texts)), [len(each) for each in by_row])
    if not words:
        return Parts(np.empty((0, 2)), np.zeros(1, np.int64), row)
    codes = _CODES[np.frombuffer("".join(words).encode(), np.uint8)]
    last = np.flatnonzero(codes < 32)
    first = np.r_[0, last[:-1] + 1]
    numbers = np.zeros(len(last), np.int64)
    for place in range(_LONGEST):
        longer = np.flatnonzero(first + place <= last)
        numbers[longer] |= (codes[first[longer] + place] & 31).astype(np.int64) << 5 * place
    steps = ((numbers >> 1) ^ -(numbers & 1)).reshape(-1, 2)
    letters_before = np.cumsum([0, *map(len, words)])
    starts: Integers = np.asarray(np.searchsorted(first, letters_before)) // 2
    sums = np.cumsum(steps, axis=0)
    sums -= np.repeat((sums - steps)[starts[:-1]], np.diff(starts), axis=0)
    return Parts(sums / _STEPS_A_DEGREE, starts, row)


def point_count(text: str) -> int:
    return len(re.findall("[A-Z0-5]", text)) // 2
