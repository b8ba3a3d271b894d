"""Creating and upgrading the tables with Alembic."""

from sqlalchemy import Connection

from catalog.resources import shipped


def known_revisions() -> list[str]:
    """Oldest first. Read from the file names, as importing Alembic on every start would be slow."""
    return sorted(script.name.split("_")[0] for script in (shipped("migrations") / "versions").glob("[0-9]*.py"))


def stored_revision(connection: Connection) -> str | None:
    """None for a database that is no catalog."""
    if "alembic_version" not in connection.exec_driver_sql("SHOW TABLES").scalars().all():
        return None
    revision: str | None = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    return revision


def upgrade(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config
    from alembic.ddl.impl import DefaultImpl

    class DuckDBImpl(DefaultImpl):
        """Defining the class registers the dialect, which Alembic lacks."""

        __dialect__ = "duckdb"
        transactional_ddl = True

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped("migrations")).replace("%", "%%"))
    command.upgrade(config, "head")
