"""A result as the project keeps it: packed, with the fingerprint of what made it."""

import base64
import contextlib
import datetime as dt
import zlib
from collections.abc import Iterable
from functools import lru_cache
from typing import Self

from pydantic import model_validator

from eeldesk import __version__
from eeldesk.core.problems import InputError
from eeldesk.core.record import Record
from eeldesk.core.result import Result
from eeldesk.core.standing import Standing
from eeldesk.core.text import T
from eeldesk.project.soundness import check_shapes, lacks_any

#: The largest size of one result once unpacked, which bounds the memory that a file can claim.
MOST_MB = 100
_DAMAGED = T("This stored result is damaged, and was set aside. Run it again.")
_STAND_IN = Result(answer=_DAMAGED, unreliable=_DAMAGED)
#: The checksum and length of each body that could not be unpacked, or lacks a part.
_found_damaged: set[tuple[int, int]] = set()


class StoredResult(Record):
    node: str
    task: str
    fingerprint: str
    #: The fingerprint after its fitted values are applied, which must leave it up to date.
    applied_fingerprint: str | None = None
    seed: int
    program_version: str
    made: str
    seconds: float
    unreliable: bool
    #: The unsure standings among its own inputs, for the models that use it to disclose.
    rests_on: tuple[Standing, ...] = ()
    #: The `Result` as JSON, zlib-compressed, in base 64. It is unpacked only when shown or used,
    #: which keeps a project of many basins quick to open.
    body: str
    crc32: int

    @model_validator(mode="after")
    def _is_intact(self) -> Self:
        if zlib.crc32(self.body.encode()) != self.crc32:
            raise ValueError("a stored result does not match its checksum")
        dt.date.fromisoformat(self.made[:10])
        return self

    @classmethod
    def of(
        cls, result: Result, node: str, task: str, fingerprint: str, seed: int, seconds: float
    ) -> "StoredResult":
        content = result.model_dump_json().encode()
        if len(content) > MOST_MB * 10**6:
            text = T(
                "The result is larger than the limit of {n:,} MB. Ask for fewer draws, years or "
                "plans.",
                n=MOST_MB,
            )
            raise InputError(text)
        body = base64.b64encode(zlib.compress(content, 3))
        return cls(
            node=node,
            task=task,
            fingerprint=fingerprint,
            seed=seed,
            program_version=__version__,
            made=dt.datetime.now().astimezone().isoformat(timespec="seconds"),
            seconds=round(seconds, 3),
            unreliable=result.unreliable is not None,
            body=body.decode(),
            crc32=zlib.crc32(body),
        )

    @property
    def result(self) -> Result:
        """If it proves damaged, a result that only says so."""
        if not self.known_damaged:
            with contextlib.suppress(
                ValueError, TypeError, OverflowError, RecursionError, zlib.error
            ):
                return _unpack(self.body)
            _found_damaged.add((self.crc32, len(self.body)))
        return _STAND_IN

    def result_holding(self, keys: Iterable[str]) -> Result:
        """As `result`, which also counts as damaged if it lacks one of these arrays or names."""
        if lacks_any(self.result, keys):
            _found_damaged.add((self.crc32, len(self.body)))
        return self.result

    @property
    def known_damaged(self) -> bool:
        """Instant, and so False until `result` has been asked for."""
        return (self.crc32, len(self.body)) in _found_damaged


@lru_cache(maxsize=32)
def _unpack(body: str) -> Result:
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(base64.b64decode(body), MOST_MB * 10**6 + 1)
    if not unpacker.eof:
        raise ValueError("cut short, or over the limit")
    result = Result.model_validate_json(content)
    check_shapes(result)
    return result
