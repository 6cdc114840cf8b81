"""Bytes into text."""

import codecs
import re

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.questions import Doubt, Interview

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAGES = (
    Choice("cp1252", T("Western European (Windows-1252)"), ("windows-1252", "latin1", "ansi")),
    Choice("mac_roman", T("Western European (old Mac)")),
    Choice("cp850", T("Western European (MS-DOS)")),
    Choice("cp1250", T("Central European (Windows-1250)")),
    Choice("cp1257", T("Baltic (Windows-1257)")),
    Choice("cp1254", T("Turkish (Windows-1254)")),
    Choice("cp1253", T("Greek (Windows-1253)")),
    Choice("cp1251", T("Cyrillic (Windows-1251)")),
)
_USUAL = re.compile("[éèêëàâäçîïôöùûüœñáíóúãõåøæßÉ°²³µ’–€\u00a0]")
#: The letters beyond ASCII of the languages that each page is for.
_ALPHABETS = {
    "cp1252": "àâçéèêëîïôùûüÿœæ áéíóúüñ áàâãçéêíóôõú àèéìòù äöüßé åäöéüæø áéíóúýðþæö",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýžäĺľôŕ áéíóöőúüű čćđšž ăâîşţ",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "cp1254": "çğıöşüâîİ",
}
#: What another page's letters look like in Windows-1252: a sign within a word, or a stray Œ.
_GARBLED = re.compile(
    r"[£¥¯¿¹³¾¼ª\ufffd][a-z]|[a-z]{2}[£¥¯¿¹¾¼\ufffd]|[a-z][a-ln-z]³|[Œœ](?![uUiI])"
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_SAMPLE_BYTES = 1 << 20


def decode(data: bytes, interview: Interview) -> str:
    head = data[:2000]
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not wide and head.count(0) > len(head) / 4:
        wide = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(wide or "utf-8-sig", "strict" if wide else "surrogateescape")
    except UnicodeDecodeError:
        text = "\x01"
    controls = re.findall("[\x01-\x08\x0e-\x19]", text[:2000])
    if len(controls) > len(text[:2000]) / 50 or text.startswith("%PDF"):
        raise InputError(T("This is neither a workbook nor a text table."))
    if _UNDECODED.search(text):
        text = _in_code_page(data.removeprefix(codecs.BOM_UTF8), text, interview)
    return text.replace("\x00", "").replace("\ufeff", "").rstrip("\x1a")


def _in_code_page(data: bytes, partly: str, interview: Interview) -> str:
    mixed = bool(_USUAL.search(partly))  # UTF-8, to which another program added lines
    guess = "cp1252" if mixed else _likeliest_page(data[:_SAMPLE_BYTES])
    text = T(
        "The accented letters of this file can be read in several ways. Which one makes them look "
        "right?"
    )
    page = interview.settle(Doubt("encoding", T("How accents are read"), _PAGES, text, guess=guess))
    if page is None:
        return data.decode("cp1252", "replace")
    if not mixed:
        interview.tell(
            "encoding",
            T(
                "Accented letters were read as {name}. Check that they look right.",
                name=next(choice.label for choice in _PAGES if choice.value == page),
            ),
        )
        return data.decode(page, "replace")
    return _UNDECODED.sub(lambda at: bytes([ord(at[0]) - 0xDC00]).decode(page, "replace"), partly)


def _fits(text: str, page: str) -> bool:
    """Whether the letters of ``text`` are those of one of the page's languages."""
    signs = {sign for sign in set(text) if sign > "\x7f"} - set("°²³µº’‘“”«»–—…€\u00a0")
    letters = {sign if sign == "İ" else sign.lower() for sign in signs}
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page].split())


def _likeliest_page(data: bytes) -> str | None:
    if re.search(rb"[\xa1-\xff]{5}", data):  # whole words outside the Latin alphabet
        from charset_normalizer import from_bytes

        pages = [choice.value for choice in _PAGES]
        best = from_bytes(data, cp_isolation=pages).best()
        return best.encoding if best and best.encoding in ("cp1251", "cp1253") else None
    western = data.decode("cp1252", "replace")
    is_garbled = _GARBLED.search(western)
    if is_garbled or not _fits(western, "cp1252"):
        others = [page for page in _ALPHABETS if _fits(data.decode(page, "replace"), page)]
        if others := [page for page in others if data.decode(page, "replace") != western]:
            return others[0] if is_garbled and len(others) == 1 else None
    high = sum(data.count(byte) for byte in range(128, 256))
    for page in ("cp1252", "mac_roman", "cp850"):
        text = data.decode(page, "replace")
        if len(_USUAL.findall(text)) > 0.6 * high and ("é" in text or page == "cp1252"):
            return page
    old = ("mac_roman", "cp850") if "\ufffd" in western else ()
    return next((page for page in old if _fits(data.decode(page), "cp1252")), "cp1252")
