import pytest

from tests.importing.samples import reading_of


@pytest.fixture
def csv(tmp_path):
    """Read text or bytes as a file."""

    def read(content, spec, answers=None, **more):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return reading_of(path, spec, answers, **more)

    return read
