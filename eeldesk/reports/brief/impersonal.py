"""A message as the reader of a plan needs it: the facts, without what to do in the window.

An instruction is known by its English wording, and the same clause is left out of a translation.
The names and figures in a message are its arguments, so they are never taken for one.
A test fails when a message gives an instruction by a verb not listed here.
"""

import re
from typing import Any

from eeldesk.core.text import Label, Text

_VERBS = (
    "add|apply|assess|average|calibrate|check|choose|click|compare|confirm|consider|correct|"
    "count|enter|give|import|join|leave|link|look|measure more|narrow|project further|put|raise|"
    "read|rely|remove|replace|run|say|set|take|tick|treat|try|type|untick|use|widen|write"
)
_INSTRUCTION = re.compile(
    rf"(?:(?:if|to|for|before|under|in|otherwise)\b.*, )?(?:{_VERBS}|you can)\b(?! of\b)", re.I
)
_SENTENCES = re.compile(r"(?<=\.) (?=[^a-zà-ÿ\d])")
#: Fields that stand for whole sentences, before one of the message's own.
_LEADING_FIELDS = re.compile(r"(?:\{\w+\} )+(?=[A-Z])")
_LAST_CLAUSE = re.compile(r"\s?[:;] (?!.*[:;] )")


def for_the_reader(message: Label) -> str:
    """Empty if the message is nothing but an instruction."""
    if not isinstance(message, Text):
        return message
    args: dict[str, Any] = {
        name: for_the_reader(arg) if isinstance(arg, Text) else arg
        for name, arg in message.args.items()
    }
    # A plural needs its count to find its translation. The other fields stay as they are written.
    template = str(message.replace(args={"n": args.get("n")} if message.plural else {}))
    english, translated = sentences(message.id), sentences(template)
    is_prose = message.id.endswith(".") or len(english) > 1
    if is_prose and len(english) == len(translated):
        template = " ".join(filter(None, map(_facts, english, translated)))
    return str(Text(id=template, args=args)).strip()


def sentences(words: Label) -> list[str]:
    return _SENTENCES.split(str(words))


def _facts(english: str, translated: str) -> str:
    fields = found[0] if (found := _LEADING_FIELDS.match(english)) else ""
    if _INSTRUCTION.match(english.removeprefix(fields)):
        return fields.strip()
    *first, last = _LAST_CLAUSE.split(english)
    if first and _INSTRUCTION.match(last) and _LAST_CLAUSE.search(translated):
        return _LAST_CLAUSE.split(translated)[0] + "."
    return translated
