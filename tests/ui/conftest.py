import pytest

from dagviz.server.settings import Settings
from dagviz.ui.state import settings


@pytest.fixture
def server(monkeypatch):
    """Starts the server's state afresh, with these settings."""

    def start(**given):
        monkeypatch.setattr(settings, "read_settings", lambda: Settings(**given))
        settings.workspaces.cache_clear()
        return settings.workspaces()

    yield start
    settings.workspaces.cache_clear()
