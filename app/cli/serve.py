"""giatoc serve and password."""

import sys
from typing import Annotated

import typer

from app.cli.common.console import say, warn
from app.cli.common.options import CatalogFile

commands = typer.Typer()


@commands.command()
def serve(
    host: Annotated[str, typer.Option(metavar="H", help="0.0.0.0 serves the whole network.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="P", help="The port to listen on.")] = 8501,
    catalog: CatalogFile = None,
    show: Annotated[bool, typer.Option("--open", help="Open it in the browser, even if it runs already.")] = False,
) -> None:
    """Run the web app until Ctrl+C."""
    import threading
    import webbrowser

    from app.web.common.server import is_loopback
    from app.web.launch import address_of, is_serving, open_when_ready, require_free_port, run_server
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.password import Gate

    if show and is_serving(host, port):
        say(f"A web app already runs at {address_of(host, port)}; opening it.")
        webbrowser.open(address_of(host, port))
        return
    require_free_port(host, port)
    store = open_catalog(catalog)
    if not Gate(store, not is_loopback(host)).has_password() and not is_loopback(host):
        warn("No librarian's password is set, so curation is off. `giatoc password` sets one.")
    say(f"Serving {store.path}\nOpen {address_of(host, port)} in a browser. Ctrl+C stops the server.")
    sys.stdout.flush()
    if show:
        threading.Thread(target=open_when_ready, args=(host, port), daemon=True).start()
    run_server(store, host, port)


@commands.command()
def password(
    remove: Annotated[bool, typer.Option("--remove", help="Remove it: curation is then off on the network.")] = False,
    catalog: CatalogFile = None,
) -> None:
    """Set the librarian's password for the web app. It is asked for, or read from standard input."""
    from app.workflows.catalogs import open_catalog
    from app.workflows.library.password import set_password

    if remove:
        typed = None
    elif sys.stdin.isatty():
        typed = typer.prompt("New password", hide_input=True, confirmation_prompt=True)
    else:
        typed = sys.stdin.readline().rstrip("\r\n")
    set_password(open_catalog(catalog), typed)
    say("The password was removed." if remove else "The password is set.")
