"""A kept assessment as the project holds it: sealed parts, which are never written again."""

import base64
import contextlib
import zlib
from functools import cached_property
from typing import Literal, get_args

from pydantic import Field, TypeAdapter

from eeldesk.core.problems import InputError
from eeldesk.core.record import Record
from eeldesk.core.result import Result
from eeldesk.core.scenarios import new_id
from eeldesk.core.text import T
from eeldesk.project.kept.figures import Summary
from eeldesk.project.soundness import check_shapes
from eeldesk.system.files import MOST_MB

#: ``inputs`` is a project file of its own, and ``brief`` and ``full`` are workbooks.
PartName = Literal["summary", "inputs", "results", "brief", "full"]
#: The results of each node, by its id and then by the name of the task.
Results = dict[str, dict[str, Result]]


class Part(Record):
    #: Bytes, zlib-compressed, in base 64.
    body: str
    crc32: int

    @classmethod
    def of(cls, content: bytes) -> "Part":
        body = base64.b64encode(zlib.compress(content))
        return cls(body=body.decode(), crc32=zlib.crc32(body))

    @cached_property
    def is_intact(self) -> bool:
        return zlib.crc32(self.body.encode()) == self.crc32


class Kept(Record):
    """Each part has its own checksum, so that damage to one leaves the others usable."""

    id: str = Field(default_factory=new_id)
    name: str
    parts: dict[str, Part] = {}
    #: What stood in the file, if it could not be read at all. It is saved again as it was found.
    unreadable: str | None = None

    def has(self, name: PartName) -> bool:
        return name in self.parts and self.parts[name].is_intact

    @property
    def is_damaged(self) -> bool:
        return not all(map(self.has, get_args(PartName)))

    @property
    def size(self) -> int:
        """The bytes that it takes in the file."""
        return sum(len(part.body) for part in self.parts.values()) + len(self.unreadable or "")

    def content(self, name: PartName) -> bytes:
        """Raises `InputError` if that part is damaged."""
        if self.has(name):
            with contextlib.suppress(ValueError, zlib.error):
                unpacker = zlib.decompressobj()
                packed = base64.b64decode(self.parts[name].body)
                content = unpacker.decompress(packed, MOST_MB * 10**6)
                if unpacker.eof:
                    return content
        raise self.damage()

    def damage(self) -> InputError:
        return InputError(
            T("This part of the archived assessment “{name}” is damaged.", name=self.name)
        )

    @cached_property
    def summary(self) -> Summary | None:
        """None if it is damaged."""
        try:
            return Summary.model_validate_json(self.content("summary"))
        except (InputError, ValueError):
            return None

    def results(self) -> Results:
        """Empty if they cannot be read. The summary and the reports do not depend on them."""
        try:
            found = TypeAdapter(Results).validate_json(self.content("results"))
            for tasks in found.values():
                for result in tasks.values():
                    check_shapes(result)
        except (InputError, ValueError, TypeError, OverflowError, RecursionError):
            return {}
        return found
