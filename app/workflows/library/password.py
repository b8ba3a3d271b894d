"""The librarian's password, and who may change what is stored."""

import hashlib
import hmac
import math
import secrets
import threading
import time
import unicodedata
from collections.abc import Callable

from catalog.store.database import Catalog
from catalog.store.tables import SettingRow
from engine.errors import InputError

SHORTEST_PASSWORD = 8
FREE_ATTEMPTS = 3
FIRST_WAIT_S = 5.0
LONGEST_WAIT_S = 300.0
_SETTING = "librarian_password"


class NotAllowedError(InputError):
    """The action needs the librarian's password."""


def set_password(catalog: Catalog, password: str | None) -> None:
    """None removes it. Either way, whoever has signed in is signed out."""
    if password is not None and len(password) < SHORTEST_PASSWORD:
        raise InputError(
            "The password needs at least {count} characters.",
            "Mật khẩu cần có ít nhất {count} ký tự.",
            count=SHORTEST_PASSWORD,
        )
    stored = "" if password is None else _hashed(password, secrets.token_hex(16))
    with catalog.write() as session:
        session.merge(SettingRow(name=_SETTING, value=stored))


class Gate:
    """One for the whole server. Wrong passwords are counted together, so opening a new tab gains no attempts."""

    def __init__(self, catalog: Catalog, on_network: bool, clock: Callable[[], float] = time.monotonic) -> None:
        self._catalog, self._on_network, self._clock = catalog, on_network, clock
        self._lock = threading.Lock()
        self._failures = 0
        self._closed_until = -math.inf

    def has_password(self) -> bool:
        return bool(self._stored())

    def sign_in(self, password: str) -> str:
        """A ticket for `require`, good until the password changes."""
        stored = self._stored()
        if not stored:
            raise _curation_is_off()
        with self._lock:
            if (wait := self._closed_until - self._clock()) > 0:
                raise NotAllowedError(
                    "Too many wrong passwords: try again in {wait} s.",
                    "Nhập sai mật khẩu quá nhiều lần: hãy thử lại sau {wait} giây.",
                    wait=math.ceil(wait),
                )
            if hmac.compare_digest(_hashed(password, stored.split("$")[1]), stored):
                self._failures = 0
                return stored
            self._failures += 1
            if (excess := self._failures - FREE_ATTEMPTS) >= 0:
                self._closed_until = self._clock() + min(FIRST_WAIT_S * 2 ** min(excess, 16), LONGEST_WAIT_S)
        raise NotAllowedError("Wrong password.", "Mật khẩu không đúng.")

    def admits(self, ticket: str | None) -> bool:
        """With no password, only a server that listens on its own machine lets anyone in."""
        stored = self._stored()
        return ticket == stored if stored else not self._on_network

    def require(self, ticket: str | None) -> None:
        if self.admits(ticket):
            return
        if not self.has_password():
            raise _curation_is_off()
        raise NotAllowedError(
            "Changing or removing what is stored needs the librarian's password.",
            "Cần mật khẩu của người quản lý thư viện để sửa hoặc xóa dữ liệu đã lưu.",
        )

    def _stored(self) -> str:
        with self._catalog.read() as session:
            row = session.get(SettingRow, _SETTING)
            return row.value if row else ""


def _curation_is_off() -> NotAllowedError:
    return NotAllowedError(
        "Curation is off on the network until the librarian sets a password with {giatoc password}.",
        "Chức năng quản lý bị tắt trên mạng cho đến khi người quản lý đặt mật khẩu bằng lệnh {giatoc password}.",
    )


def _hashed(password: str, salt: str) -> str:
    # Vietnamese keyboards write one letter in more than one way.
    typed = unicodedata.normalize("NFC", password).encode("utf-8", "replace")
    digest = hashlib.scrypt(typed, salt=bytes.fromhex(salt), n=2**15, r=8, p=3, maxmem=2**26)
    return f"scrypt${salt}${digest.hex()}"
