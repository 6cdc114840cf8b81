import os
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

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Find a file of the reference material that lies beside the checkout, or skip."""

    def find(relative):
        if not (SHARED / relative).exists():
            pytest.skip(f"../shared/{relative} is absent: it is not distributed with EelDesk")
        return SHARED / relative

    return find


@pytest.fixture(autouse=True)
def private_user_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("EELDESK_HOME", str(tmp_path_factory.mktemp("home")))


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
