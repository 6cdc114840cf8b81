"""A file or pasted text, opened once and read as often as the user changes an answer."""

import contextlib
import io
import zipfile
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import Label, T
from eeldesk.importing.formats import sheet
from eeldesk.importing.formats.dbf import is_dbf, open_dbf
from eeldesk.importing.formats.decoding import decode
from eeldesk.importing.formats.delimited import open_text, separator_of
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.questions import Interview

PATTERNS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.dbf"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MB = 1_000_000


class Source:
    """The format is told by the content, never by the name. Use it from one thread at a time."""

    def __init__(self, origin: Path | str) -> None:
        """``origin`` is a file, or the pasted text itself."""
        self.path = origin if isinstance(origin, Path) else None
        self._origin = origin
        self._book: Book | None = None
        self._text_as_split: tuple[str, str] | None = None

    @property
    def name(self) -> Label:
        return self.path.name if self.path else T("pasted cells")

    @cached_property
    def _content(self) -> bytes | str:
        return _bytes_of(self._origin) if isinstance(self._origin, Path) else self._origin

    def open(self, interview: Interview, monitor: Monitor) -> Book:
        """Raises `InputError`, as do the book's sheets when they are loaded."""
        content = self._content
        if isinstance(content, bytes) and content.startswith((_ZIP, _OLE)):
            self._book = self._book or _workbook(content, monitor)
            return self._book
        if isinstance(content, bytes) and is_dbf(content):
            return open_dbf(content, interview)
        text = content if isinstance(content, str) else decode(content, interview)
        separator = separator_of(text, interview, pasted=self.path is None)
        if self._book is None or self._text_as_split != (text, separator):
            self._book, self._text_as_split = open_text(text, separator), (text, separator)
            self._book.is_pasted = self.path is None
        return self._book


def _bytes_of(path: Path) -> bytes:
    most = sheet.MOST_FILE_MB * _MB
    try:
        if path.is_dir():
            raise InputError(T("This is a folder, not a file."))
        if path.stat().st_size <= most:
            data = bytearray()
            with path.open("rb") as file:  # A pipe does not tell its size.
                while len(data) <= most and (piece := file.read(_MB)):
                    data += piece
            if len(data) <= most:
                return bytes(data)
    except FileNotFoundError:
        raise InputError(T("The file does not exist. It may have been moved or renamed.")) from None
    except PermissionError:
        text = T("The file cannot be opened. Close it in other programs, or check your rights.")
        raise InputError(text) from None
    except OSError as error:
        text = T("The file cannot be opened: {reason}.", reason=error.strerror or error)
        raise InputError(text) from None
    raise InputError(T("The file is larger than the limit of {n:,} MB.", n=sheet.MOST_FILE_MB))


def _workbook(data: bytes, monitor: Monitor) -> Book:
    with _damage_explained():
        book = _open_zip(data, monitor) if data.startswith(_ZIP) else _open_ole(data)
    load = book.load

    def explained(name: str, monitor: Monitor) -> Sheet:
        with _damage_explained():
            return load(name, monitor)

    book.load = explained
    return book


def _open_zip(data: bytes, monitor: Monitor) -> Book:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > sheet.MOST_UNPACKED_MB * _MB:
        raise InputError(
            T(
                "Once unpacked, the workbook is larger than the limit of {n:,} MB.",
                n=sheet.MOST_UNPACKED_MB,
            )
        )
    names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if "xl/workbook.xml" in names:
        from eeldesk.importing.formats.xlsx import open_xlsx

        return open_xlsx(data)
    if "encrypted-package" in names or (
        "content.xml" in names
        and "meta-inf/manifest.xml" in names
        and b"encryption-data" in archive.read("META-INF/manifest.xml")
    ):
        raise _locked()
    if "content.xml" in names:
        from eeldesk.importing.formats.ods import open_ods

        return open_ods(archive, monitor)
    raise InputError(T("This kind of file cannot be read. Save the table as xlsx, ods or CSV."))


def _open_ole(data: bytes) -> Book:
    from eeldesk.importing.formats.xls import open_xls

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise _locked()
    return open_xls(data)


def _locked() -> InputError:
    return InputError(T("The workbook has a password. Save a copy without it, and import that."))


@contextlib.contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit, ImportError, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        if "encrypted" in str(error):
            raise _locked() from error
        text = T("The workbook is damaged. Open it in Excel or LibreOffice and save it again.")
        raise InputError(text) from error
