import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _english_system(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
