"""The brief report knows an instruction by its English verb. The French imperative checks it."""

import ast
import re
from itertools import pairwise

import pytest

from eeldesk.core.text import T, Text
from eeldesk.reports.brief.impersonal import for_the_reader, sentences
from eeldesk.system.language import set_language
from installer.translations import KEYWORDS, ROOT

IMPERATIVE = re.compile(r"(?<!vous )(?<!vous ne )\b(?!assez|chez)\w\w+ez\b", re.I)
#: The arguments that only the window shows.
IN_THE_WINDOW = {"help", "data_question", "gives"}
REFUSAL = re.compile(r"Problem|Error")
NOTICE = re.compile(r"Notice|Obstacle|^warning$|^note$|^caption$")
#: These speak only in the window, or of a task that the brief report leaves out.
NEVER_PRINTED = (
    "parameters.py",
    "core/table_checks.py",
    "models/guidance.py",
    "models/recruitment/tasks/comparison.py",
    "project/storage.py",
)
#: These instructions are meant for the reader of a plan, and are printed as they are.
FOR_THE_READER = ("Do not rely on this figure.", "The data are too imprecise")


def names(node):
    for each in ast.walk(node):
        if isinstance(each, ast.Name | ast.keyword):
            yield getattr(each, "id", None) or getattr(each, "arg", None) or ""


def messages(node, is_notice=False):
    """Each message that may be printed, and whether it is seen to go into a notice."""
    if isinstance(node, ast.keyword):
        if node.arg in IN_THE_WINDOW:
            return
        is_notice = node.arg != "advice" and (is_notice or node.arg == "caption")
    elif isinstance(node, ast.FunctionDef):
        used = set(names(node))
        is_notice = any(map(NOTICE.search, used))
        if not is_notice and any(map(REFUSAL.search, used)):
            return
    elif isinstance(node, ast.Call):
        called = getattr(node.func, "id", "")
        if REFUSAL.search(called):
            return
        forms = [
            a.value for a in node.args[: KEYWORDS.get(called, 0)] if isinstance(a, ast.Constant)
        ]
        for n in range(1, len(forms) + 1):
            plural = {"plural": forms[1], "args": {"n": n}} if len(forms) > 1 else {}
            yield Text(id=forms[0], **plural), is_notice
    children = list(ast.iter_child_nodes(node))
    for child, after in pairwise([*children, None]):
        # A message that is written just before a `raise` is that of the refusal.
        if not (isinstance(child, ast.Assign) and isinstance(after, ast.Raise)):
            yield from messages(child, is_notice)


@pytest.fixture(scope="module")
def printable():
    """Each message with its file, in English and in French, and what the report keeps of it."""
    found = [
        (place, message, is_notice, str(message))
        for package in ("core", "models", "project")
        for path in sorted((ROOT / "eeldesk" / package).rglob("*.py"))
        if not (place := path.relative_to(ROOT / "eeldesk").as_posix()).endswith(NEVER_PRINTED)
        for message, is_notice in messages(ast.parse(path.read_bytes()))
    ]
    set_language("fr")
    try:
        return [
            (place, is_notice, english, str(message), for_the_reader(message))
            for place, message, is_notice, english in found
        ]
    finally:
        set_language("en")


def test_both_languages_split_into_the_same_sentences(printable):
    assert not [
        (place, english, french)
        for place, _is_notice, english, french, _kept in printable
        if len(sentences(english)) != len(sentences(french))
    ]


def test_no_instruction_to_the_operator_is_left(printable):
    """If this fails, add the verb to impersonal.py, or give the instruction a sentence."""
    assert sum(bool(IMPERATIVE.search(french)) and not IMPERATIVE.search(kept)
               for *_rest, french, kept in printable) > 50  # fmt: skip
    assert not [
        (place, english)
        for place, is_notice, english, french, kept in printable
        if IMPERATIVE.search(kept)
        and not english.startswith(FOR_THE_READER)
        # Outside a notice, what opens on an imperative is field work to do, or a question.
        and (is_notice or not IMPERATIVE.match(french.strip()))
    ]


def test_no_fact_is_taken_for_an_instruction(printable):
    assert not [
        (place, sentence)
        for place, _is_notice, _english, french, kept in printable
        for sentence in sentences(french)
        if "{" not in sentence and sentence.strip() not in kept
        if not re.search(r"ez\b|faites|dites", sentence, re.I)
    ]


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (T("{fault} If it is right, choose one.", fault="They differ."), "They differ."),
        (T("It is low. Check it. {why}", why="Few came."), "It is low. Few came."),
    ],
)
def test_an_instruction_is_found_beside_a_field(message, expected):
    assert for_the_reader(message) == expected
