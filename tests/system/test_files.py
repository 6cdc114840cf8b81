import ctypes
import os
import time

import pytest

from eeldesk.system import files
from eeldesk.system.language import system_language


def held(monkeypatch, times):
    """Make replacing fail as it does on Windows while another program holds the file."""
    real, refusals = os.replace, iter(range(times))

    def replace(draft, path):
        if next(refusals, None) is not None:
            raise PermissionError(13, "The process cannot access the file")
        real(draft, path)

    monkeypatch.setattr(os, "replace", replace)


def test_a_file_held_for_a_moment_is_waited_for(tmp_path, monkeypatch):
    held(monkeypatch, 2)
    files.write_safely(tmp_path / "a", b"new")
    assert (tmp_path / "a").read_bytes() == b"new"


def test_a_file_held_by_excel_is_named_and_kept(tmp_path, monkeypatch):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"old")
    held(monkeypatch, 99)
    with pytest.raises(files.FileError, match=r"plan\.xlsx.*open in another program"):
        files.write_safely(path, b"new")
    assert [(each, each.read_bytes()) for each in tmp_path.iterdir()] == [(path, b"old")]


def test_the_drafts_of_killed_saves_go_and_that_of_a_save_under_way_stays(tmp_path):
    old, recent, other = (
        tmp_path / name for name in (".0123abcd.eeldesk-draft", ".4567abcd.eeldesk-draft", ".mine")
    )
    for path in (old, recent, other):
        path.write_bytes(b"half")
    for path in (old, other):
        os.utime(path, (time.time() - 86400,) * 2)
    files.write_safely(tmp_path / "a", b"new")
    assert set(tmp_path.iterdir()) == {tmp_path / "a", recent, other}


@pytest.mark.skipif(os.name != "nt", reason="access lists are Windows'")
def test_a_replaced_file_keeps_its_access_list(tmp_path):
    system, path = ctypes.windll.advapi32, tmp_path / "a"

    def access():
        found, size, words = ctypes.create_string_buffer(4096), ctypes.c_ulong(), ctypes.c_wchar_p()
        assert system.GetFileSecurityW(str(path), 4, found, 4096, ctypes.byref(size))
        system.ConvertSecurityDescriptorToStringSecurityDescriptorW(
            found, 1, 4, ctypes.byref(words), None
        )
        return words.value

    path.write_bytes(b"old")
    usual, everyone = access(), ctypes.c_void_p()
    system.ConvertStringSecurityDescriptorToSecurityDescriptorW(
        "D:P(A;;FA;;;WD)", 1, ctypes.byref(everyone), None
    )
    assert system.SetFileSecurityW(str(path), 4, everyone)
    chosen = access()
    files.write_safely(path, b"new")
    assert access() == chosen != usual


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("Étang d’Or", "Étang d’Or"),
        ('1998/99: "a"?', "1998_99_ _a__"),
        ("nul", "_nul"),
        (" . ", "_"),
    ],
)
def test_names_that_windows_accepts(name, safe):
    assert files.safe_file_name(name) == safe


@pytest.mark.skipif(os.name == "nt", reason="Windows gives its language through its own API")
@pytest.mark.parametrize(
    ("system", "chosen"), [("fr_BE.UTF-8", "fr"), ("de_DE", "en"), ("C", "en")]
)
def test_the_language_is_the_systems(monkeypatch, system, chosen):
    for name in ("EELDESK_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", system)
    assert system_language() == chosen
