"""Colours that readers with any common colour blindness can tell apart."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: A place in the palette, or a role.
Colour = int | str

# Okabe and Ito's set, then some of Paul Tol's: (on a light background, on a dark one).
_PLACES = (
    ("#0072b2", "#4aa3e0"),
    ("#e69f00", "#e69f00"),
    ("#009e73", "#1fbf92"),
    ("#cc79a7", "#dc8fba"),
    ("#56b4e9", "#a8dcf7"),
    ("#d55e00", "#f07430"),
    ("#332288", "#9485e8"),
    ("#999933", "#f0e442"),
    ("#882255", "#c74d88"),
    ("#666666", "#bbbbbb"),
    ("#117733", "#8ccf6e"),
    ("#8c5a2b", "#c9a078"),
)
_ROLES = {
    "ink": ("#1b1f24", "#e6e8eb"),
    "muted": ("#8d96a1", "#7d8691"),
    "good": _PLACES[2],
    "bad": _PLACES[5],
    "paper": ("#ffffff", "#1b1d21"),
    "grid": ("#e4e7eb", "#33373e"),
    "text": ("#49525c", "#b4bcc6"),
    "caveat": ("#8f5a00", "#f0b84e"),
}
# Viridis, from the lowest value to the highest.
_RAMP = np.array(
    [(68, 1, 84), (65, 68, 135), (42, 120, 142), (34, 168, 132), (122, 209, 81), (253, 231, 37)]
)


def colour(which: Colour, dark: bool = False) -> str:
    """As ``#rrggbb``."""
    return (_PLACES[which % len(_PLACES)] if isinstance(which, int) else _ROLES[which])[dark]


def ramp(shares: ArrayLike) -> NDArray[np.uint8]:
    """Red, green and blue along a last axis, for values from 0 to 1."""
    stops = np.linspace(0, 1, len(_RAMP))
    channels = [np.interp(np.nan_to_num(shares), stops, channel) for channel in _RAMP.T]
    return np.stack(channels, axis=-1).round().astype(np.uint8)
