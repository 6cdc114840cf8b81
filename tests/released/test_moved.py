import importlib
import sys

import pytest

from eeldesk import moved


def test_every_line_of_the_moves_leads_somewhere():
    homes, names = moved._read_moves(moved.MOVES)
    for old in homes:
        assert importlib.import_module(old)
    for old, gone in names.items():
        for name, (new, new_name) in gone.items():
            found = getattr(importlib.import_module(old), name)
            assert found is getattr(importlib.import_module(new), new_name), (old, name)


def test_each_kind_of_move_is_forwarded(tmp_path, monkeypatch):
    (tmp_path / "trial_kept.py").write_text("stays = 1\nclass New: ...\n")
    (tmp_path / "trial_new.py").write_text("one, two = 1, 2\n")
    moves = """
trial_kept:one,two -> trial_new
trial_kept:Old -> trial_kept:New
trial_gone.whole -> trial_new
trial_gone.older -> trial_gone.whole
trial_gone.split:Old -> trial_kept:Old
"""
    monkeypatch.setattr("eeldesk.__path__", [*sys.modules["eeldesk"].__path__, str(tmp_path)])
    monkeypatch.setattr(sys, "meta_path", [moved._Importer(moves), *sys.meta_path])
    kept, new, older, split = (
        importlib.import_module(f"eeldesk.trial_{name}")
        for name in ("kept", "new", "gone.older", "gone.split")
    )
    assert (kept.stays, kept.one, kept.two) == (1, 1, 2)
    assert split.Old is kept.Old is kept.New
    assert older is new
    with pytest.raises(AttributeError, match="trial_kept"):
        _ = kept.three
