"""Seeded damage to files. ``EELDESK_FUZZ=50`` runs fifty times as many rounds."""

import copy
import os
import random

TIMES = int(os.environ.get("EELDESK_FUZZ", "1"))
ODD_VALUES = [
    *(None, True, 0, -1, 2, 10**30, 1e308, -0.5, "", " ", "x", "2020-13-45", "\x00", "=1+1"),
    *([], {}, [None], [[1]], ["a", 1], {"id": "{n:zz}", "args": {"n": 1}}),
    *({"id": "{n:99999999}", "args": {"n": 1.5}}, {"id": "{d:date}", "args": {"d": "soon"}}),
    *({"id": "{n:d} {m:.3}", "args": {"n": 1.5, "m": 2}}, {"id": "{n}", "args": {"n": 10**400}}),
]


def rounds(count):
    return [random.Random(seed) for seed in range(count * TIMES)]


def damaged_bytes(data, rng, pieces):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, size = rng.randrange(len(data) + 1), rng.choice([0, 0, 1, 1, 3, 20, 300])
        copied = rng.randrange(len(data) + 1)
        choices = [b"", rng.randbytes(1), data[copied : copied + 40], *rng.choices(pieces, k=3)]
        data[at : at + size] = rng.choice(choices)
    return bytes(data)


def damaged_json(content, rng):
    """One value somewhere in the tree replaced or removed, and the way to it."""
    content = holder = copy.deepcopy(content)
    way = []
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        way.append(key)
        if holder[key] and isinstance(holder[key], dict | list) and rng.random() < 0.9:
            holder = holder[key]
        elif rng.random() < 0.2:
            del holder[key]
            return content, way
        else:
            holder[key] = copy.deepcopy(rng.choice(ODD_VALUES))
            return content, [*way, holder[key]]
