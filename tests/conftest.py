import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.generators import DEPTH

os.environ["CFLANG_DEBUG"] = "1"  # a bug must fail its test, not turn into an error message
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=80 * DEPTH,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def corpus():
    if not os.environ.get("CFLANG_CORPUS"):
        pytest.skip("CFLANG_CORPUS does not name the folder of public files")
    return Path(os.environ["CFLANG_CORPUS"]).resolve()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
