import gc
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["EELDESK_LANGUAGE"] = "en"
os.environ["EELDESK_REGION"] = "C"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

# At Python's own threshold, a sixth of the time goes on looking for garbage in the libraries.
gc.set_threshold(100_000)

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_collection_finish():
    """The modules loaded by now stay to the end, so no collection need walk through them again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def shared():
    """Find a file of the reference material that lies beside the checkout, or skip."""

    def find(relative):
        if not (SHARED / relative).exists():
            pytest.skip(f"../shared/{relative} is absent: it is not distributed with EelDesk")
        return SHARED / relative

    return find


@pytest.fixture(scope="session")
def user_folders(tmp_path_factory):
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def private_user_folder(user_folders, monkeypatch):
    # pytest's own mktemp lists every earlier folder to number the next, which slows a long run.
    monkeypatch.setenv("EELDESK_HOME", tempfile.mkdtemp(dir=user_folders))


@pytest.fixture
def french():
    from eeldesk.system.language import set_language

    set_language("fr")
    yield
    set_language("en")


@pytest.fixture
def example():
    """Load a shipped example as a workspace."""
    from eeldesk.project import storage
    from eeldesk.system.folders import bundled

    return lambda name: storage.load(bundled("projects", f"{name}.eeldesk"))
