"""The groups in which `giatoc --help` lists the commands."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Build and deliver a suite": ("select", "check", "export", "suites"),
    "Open the web app": ("serve", "password"),
    "Describe the site": ("sites", "target", "soil", "sources"),
    "Make artificial records": ("match", "generate"),
    "Analyse the ground and the structure": ("site-response", "tunnel", "inelastic", "mpa", "results"),
    "Look at records": ("list", "show", "inspect"),
    "Add records": ("fetch", "shortlist", "import", "sheet", "process", "pulses"),
    "Curate records": ("review", "status", "edit", "tag", "collect", "events", "stations", "delete", "history", "undo"),
    "Look after the catalog": ("init", "verify", "backup", "restore", "bundle", "compact"),
}


class ByTask(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return [name for names in TASKS.values() for name in names if name in self.commands]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        for task, names in TASKS.items():
            for name in self.commands.keys() & names:
                vars(self.commands[name])["rich_help_panel"] = task
        super().format_help(ctx, formatter)
