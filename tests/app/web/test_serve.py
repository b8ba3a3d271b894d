import webbrowser
from urllib.parse import urlsplit

import pytest

pytestmark = pytest.mark.xdist_group("web")


def test_open_shows_a_running_app_instead_of_starting_another(office, giatoc, monkeypatch):
    opened, port = [], urlsplit(office[0]).port
    monkeypatch.setattr(webbrowser, "open", opened.append)
    assert giatoc("serve", "--port", port, "--open").status == 0
    assert opened == [office[0]]
    assert "Cannot listen" in giatoc("serve", "--port", port).err
