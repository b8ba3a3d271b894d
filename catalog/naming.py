"""Records' names, which differ by more than their case, as they become file names."""

from itertools import count

from sqlmodel import Session, select

from catalog.tables import RecordRow


class Names:
    def __init__(self, session: Session) -> None:
        self._taken = {name.casefold() for name in session.exec(select(RecordRow.name))}

    def claim(self, wanted: str) -> str:
        """`wanted` if it is free; else with the first free number after it."""
        names = (wanted + f"-{number}" * (number > 1) for number in count(1))
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name

    def release(self, name: str) -> None:
        self._taken.discard(name.casefold())
