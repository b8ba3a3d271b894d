"""Starting the server."""

import os
import socket
import time
import webbrowser
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from app.web.common.server import LARGEST_UPLOAD_MB, is_loopback
from catalog.store.database import Catalog
from engine.errors import InputError, require_within

_EVERY_ADDRESS = ("0.0.0.0", "::")
_OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    # Streamlit's own CSV export would hand stored text to Excel as formulas.
    "client.disableDataExport": True,
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,  # the address sets fields that also have a default
    # Its greeting asks an outside service for the machine's public address.
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # a full collection after every click takes as long as the page
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.maxUploadSize": LARGEST_UPLOAD_MB,
    "theme.base": "light",
    "theme.baseFontSize": 15,
    "theme.headingFontSizes": ["1.6rem", "1.3rem", "1.1rem"],
    "theme.primaryColor": "#1f5f9e",
}


def address_of(host: str, port: int) -> str:
    name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def require_free_port(host: str, port: int) -> None:
    require_within("--port", port, 1, 65535)
    if not host.strip():
        raise InputError("--host is empty.", "Chưa nhập --host.")
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        raise InputError(
            "Cannot listen on --host {host} --port {port}: {cause}.",
            "Không mở được máy chủ tại {host}, cổng {port}: {cause}.",
            host=host,
            port=str(port),
            cause=str(error).split(" (while")[0],
        ) from error


def is_serving(host: str, port: int) -> bool:
    """Whether a Streamlit app answers there. No proxy is asked."""
    require_within("--port", port, 1, 65535)
    own = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    try:
        with closing(HTTPConnection(own, port, timeout=10)) as connection:
            connection.request("GET", "/_stcore/health")
            return connection.getresponse().read(8) == b"ok"
    except (OSError, HTTPException, ValueError):
        return False


def open_when_ready(host: str, port: int) -> None:
    while not is_serving(host, port):
        time.sleep(0.3)
    webbrowser.open(address_of(host, port))


def run_server(catalog: Catalog, host: str, port: int) -> None:
    from streamlit.web import bootstrap

    os.environ["GIATOC_CATALOG"] = str(catalog.path)
    options = _OPTIONS | {"server.address": host, "server.port": port}
    if is_loopback(host):
        # Curation may be open here, so a web page that points its own name at this machine must not get in.
        options["server.allowedHosts"] = ["localhost", "127.0.0.1", "::1", host]
    flags = {name.replace(".", "_"): value for name, value in options.items()}
    bootstrap.load_config_options(flags)
    bootstrap.run(str(Path(__file__).with_name("script.py")), False, [], flags)
