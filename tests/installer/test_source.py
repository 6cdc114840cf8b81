"""What the program's source must never do, since it runs on Windows and off the network."""

import ast
from functools import cache

import pytest

from installer.bootstrap import ROOT
from installer.frozen.contents import UNUSED_MODULES

NETWORK = (
    *("socket", "socketserver", "ssl", "asyncio", "http", "urllib.request", "xmlrpc", "webbrowser"),
    *("ftplib", "imaplib", "poplib", "smtplib", "requests", "urllib3", "httpx", "aiohttp"),
    *("obstore", "pyarrow.flight", "PySide6.QtNetwork", "PySide6.QtWebEngineWidgets"),
)
POSIX_ONLY = (
    *("fcntl", "grp", "pwd", "resource", "termios", "signal.SIGKILL", "time.tzset"),
    *("os.fork", "os.getuid", "os.geteuid", "os.uname", "os.sched_getaffinity", "os.statvfs"),
    "os.kill",  # on Windows, signal 0 is Ctrl+C and any other ends the process
)


def names(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [ast.unparse(node)] if isinstance(node, ast.Attribute) else []


def uses(node, forbidden):
    return any(f"{name}.".startswith(with_dots(tuple(forbidden))) for name in names(node))


@cache
def with_dots(forbidden):
    return tuple(f"{name}." for name in forbidden)


def network(node):
    return not isinstance(node, ast.Attribute) and uses(node, NETWORK)


def left_out_when_frozen(node):
    return not isinstance(node, ast.Attribute) and uses(node, UNUSED_MODULES)


def posix_only(node):
    return uses(node, POSIX_ONLY)


def code_page(node):
    """Text read or written with no encoding, which on Windows is not UTF-8."""
    if not isinstance(node, ast.Call) or any(each.arg == "encoding" for each in node.keywords):
        return False
    called = ast.unparse(node.func)
    texts = [each.value for each in node.args if isinstance(each, ast.Constant)]
    if called == "open":
        return not any("b" in str(text) for text in texts)
    if called.endswith(".open"):
        return bool({"r", "w", "a", "x"} & set(texts))
    return called.endswith((".read_text", ".write_text"))


@pytest.fixture(scope="module")
def nodes():
    """Every import, attribute and call of the source, with its file."""
    return [
        (path, node)
        for path in (ROOT / "eeldesk").rglob("*.py")
        for node in of_interest(path.read_bytes())
    ]


def of_interest(source):
    kinds = (ast.Import, ast.ImportFrom, ast.Attribute, ast.Call)
    return [node for node in ast.walk(ast.parse(source)) if isinstance(node, kinds)]


@pytest.mark.parametrize(
    ("fault", "examples"),
    [
        (network, ["import socket", "from urllib import request", "from PySide6 import QtNetwork"]),
        (left_out_when_frozen, ["import xarray as xr", "from PIL import Image"]),
        (posix_only, ["import fcntl", "os.kill(pid, 0)"]),
        (code_page, ["open(path)", "path.open('w')", "path.read_text()"]),
    ],
)
def test_the_source_is_free_of(nodes, fault, examples):
    for example in examples:
        assert any(map(fault, of_interest(example))), example
    found = [f"{path.relative_to(ROOT)}:{node.lineno}" for path, node in nodes if fault(node)]
    assert found == []
