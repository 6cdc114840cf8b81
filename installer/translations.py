"""Keep the French catalogue in step with the code.

python installer/translations.py          add new messages, and drop those no longer used
python installer/translations.py --check  exit 1 if any is missing, unused or malformed
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "resources" / "translations" / "fr.po"
SOURCES = ("eeldesk", "installer/examples")
#: Each translating function, and how many of its first arguments are messages.
KEYWORDS = {"_": 1, "T": 1, "TN": 2}
PLURAL_FORMS = "nplurals=2; plural=(n > 1);"

MessageId = str | tuple[str, ...]


def _messages(path: Path) -> Iterator[MessageId]:
    """Read from the syntax tree, which sees calls inside f-strings on every version of Python."""
    calls = [n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if count := KEYWORDS.get(getattr(call.func, "id", "")):
            forms = [str(a.value) for a in call.args[:count] if isinstance(a, ast.Constant)]
            if len(forms) == count:
                yield forms[0] if count == 1 else tuple(forms)
            elif path != ROOT / "eeldesk" / "core" / "text.py":
                sys.exit(f"{path}:{call.lineno}: a message must be a literal to be translated")


def used_messages() -> dict[MessageId, list[str]]:
    """Each message of the code, with the files that use it."""
    found: dict[MessageId, list[str]] = {}
    for path in sorted(path for source in SOURCES for path in (ROOT / source).rglob("*.py")):
        for message in _messages(path):
            found.setdefault(message, []).append(path.relative_to(ROOT).as_posix())
    return found


def read_catalogue() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return read_po(file)


def _forms(message: object) -> tuple[str, ...]:
    return tuple(message) if isinstance(message, tuple | list) else (str(message or ""),)


def _fields(text: str) -> set[str]:
    return set(re.findall(r"\{\w+(?::[^{}]*)?\}", text))


def faults(catalogue: Catalog, used: dict[MessageId, list[str]]) -> Iterator[str]:
    for wanted, files in used.items():
        message = catalogue.get(wanted)
        forms = _forms(message.string) if message and not message.fuzzy else ()
        if len(forms) != len(_forms(wanted)) or not all(forms):
            yield f"{files[0]}: no French for {wanted!r}"
        elif _fields(forms[-1]) != _fields(_forms(wanted)[-1]):
            yield f"{files[0]}: the French has other fields than {wanted!r}"
    yield from (f"unused: {m.id!r}" for m in catalogue if m.id and m.id not in used)


def write_catalogue(old: Catalog, used: dict[MessageId, list[str]]) -> None:
    new = Catalog(
        locale="fr",
        project="EelDesk",
        version="1",
        header_comment="# French for EelDesk's window, messages and reports. Model-translated.",
        creation_date=old.creation_date,
        revision_date=old.creation_date,
        last_translator="EelDesk",
        language_team="French",
        msgid_bugs_address="none",
        fuzzy=False,
    )
    new.mime_headers = [("Plural-Forms", PLURAL_FORMS)]
    for wanted, files in used.items():
        known = old.get(wanted)
        new.add(wanted, known.string if known else None, locations=[(files[0], 0)]).flags.clear()
    with CATALOGUE.open("wb") as file:
        write_po(file, new, width=100, include_lineno=False)


def main(arguments: list[str]) -> int:
    used = used_messages()
    if "--check" not in arguments:
        write_catalogue(read_catalogue(), used)
    found = list(faults(read_catalogue(), used))
    print("\n".join(found) or f"All {len(used)} messages have their French.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
