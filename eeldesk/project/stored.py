"""A result as the project keeps it: packed, with the fingerprint of what made it."""

import base64
import datetime as dt
import zlib
from functools import lru_cache
from typing import Self

from pydantic import model_validator

from eeldesk import __version__
from eeldesk.core.record import Record
from eeldesk.core.result import Result
from eeldesk.core.standing import Standing


class StoredResult(Record):
    node: str
    task: str
    fingerprint: str
    #: The fingerprint once the result's own changes are applied: it is up to date then too.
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
        return self

    @classmethod
    def of(
        cls, result: Result, node: str, task: str, fingerprint: str, seed: int, seconds: float
    ) -> "StoredResult":
        body = base64.b64encode(zlib.compress(result.model_dump_json().encode(), 3))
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
        return _unpack(self.body)


@lru_cache(maxsize=32)
def _unpack(body: str) -> Result:
    return Result.model_validate_json(zlib.decompress(base64.b64decode(body)))
