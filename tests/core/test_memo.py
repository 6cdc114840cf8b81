import pytest

from eeldesk.core.memo import Memo


def test_a_value_is_computed_once_even_if_it_is_none():
    memo, calls = Memo(2), []
    for _ in range(3):
        assert memo.get("key", lambda: calls.append(1)) is None
    assert calls == [1]


def test_the_least_recently_used_value_goes_first():
    memo = Memo(2)
    for key in "abac":
        memo.get(key, lambda: "first")
    assert [memo.get(key, lambda: "again") for key in "acb"] == ["first", "first", "again"]


def test_a_large_value_displaces_several_and_is_kept():
    memo = Memo(10)
    for key, size in (("a", 4), ("b", 4), ("c", 50)):
        memo.get(key, lambda: "first", size)
    assert [memo.get(key, lambda: "again") for key in "cba"] == ["first", "again", "again"]


def test_a_computation_may_use_the_cache_and_a_failure_is_not_kept():
    memo = Memo(4)
    with pytest.raises(ZeroDivisionError):
        memo.get("outer", lambda: 1 / 0)
    assert memo.get("outer", lambda: memo.get("inner", lambda: 1) + 1) == 2
