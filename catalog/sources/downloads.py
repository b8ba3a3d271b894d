"""Files from a web server: through the system's proxy, with time-outs, a few retries and a few connections."""

import hashlib
import os
import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

import requests

from catalog.formats.common.limits import MAX_FILE_BYTES, MEGABYTE
from engine.errors import InputError

CONNECTIONS = 4
PAUSES_S = (0.5, 2.0)
"""Before each retry."""
TIMEOUTS_S = (15.0, 180.0)
"""To connect, and for the next bytes. ESM takes a minute or more to answer a wide search."""
LONGEST_DOWNLOAD_S = 1800.0
LONGEST_PAUSE_S = 30.0
MOST_FAILURES_IN_A_ROW = 12

_HTML = re.compile(rb"\s*(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|h1|title|!--)", re.IGNORECASE)

Value = TypeVar("Value")


class NoDataError(InputError):
    """The server says that it has nothing under this address."""


class _PassingError(InputError):
    """A failure that another try may not meet. `pause_s` is how long the server asks us to wait."""

    pause_s = 0.0


def shown_address(address: str) -> str:
    """The address without a user name and password. Anything but a web address is refused."""
    with suppress(ValueError):
        parts = urlsplit(address.strip())
        if (
            parts.scheme in ("http", "https")
            and parts.hostname
            and parts.port != 0
            and not parts.query + parts.fragment
        ):
            return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
    raise InputError(
        "{--from} must be a base address that begins with http:// or https://.",
        "{--from} phải là địa chỉ gốc, bắt đầu bằng http:// hoặc https://.",
    )


class Downloader:
    """Gets paths under one address, from any thread. Sound files wait in `folder` until they are discarded."""

    def __init__(self, address: str, folder: Path) -> None:
        self._address, self._folder = address.strip().rstrip("/"), folder
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "giatoc"
        self._connections = threading.Semaphore(CONNECTIONS)
        self._failures = 0

    def close(self) -> None:
        self._session.close()
        with suppress(OSError):
            self._folder.rmdir()  # only if empty

    @property
    def has_given_up(self) -> bool:
        """True once so many files in a row have failed that the server or the network must be down."""
        return self._failures >= MOST_FAILURES_IN_A_ROW

    def get(self, path: str, limit: int = MAX_FILE_BYTES) -> bytes:
        """The whole reply, of at most `limit` bytes. `path` is already quoted."""
        pauses = list(PAUSES_S)
        while True:
            try:
                with self._connections:
                    content = self._request(path, limit)
            except _PassingError as error:
                if not pauses:
                    self._failures += 1
                    raise
                time.sleep(max(pauses.pop(0), min(error.pause_s, LONGEST_PAUSE_S)))
            else:
                self._failures = 0
                return content

    def read(self, path: str, parse: Callable[[bytes], Value]) -> Value:
        """What `parse` makes of a file. It is kept if that succeeds, so that no later run downloads it again."""
        kept = self._kept(path)
        with suppress(OSError, InputError):
            return parse(kept.read_bytes())
        content = self.get(path)
        value = parse(content)
        with suppress(OSError):  # a full disk only costs a second download
            self._folder.mkdir(exist_ok=True)
            partial = kept.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
            partial.write_bytes(content)
            partial.replace(kept)
        return value

    def discard(self, path: str) -> None:
        with suppress(OSError):
            self._kept(path).unlink()

    def _kept(self, path: str) -> Path:
        return self._folder / hashlib.sha256(path.encode()).hexdigest()[:24]

    def _request(self, path: str, limit: int) -> bytes:
        try:
            with self._session.get(f"{self._address}/{path}", timeout=TIMEOUTS_S, stream=True) as reply:
                _require_success(reply)
                content, deadline = bytearray(), time.monotonic() + LONGEST_DOWNLOAD_S
                for piece in reply.iter_content(2**16):
                    content += piece
                    if len(content) > limit or time.monotonic() > deadline:
                        raise InputError(
                            "The reply is over the limit of {size} MB or {minutes} minutes.",
                            "Dữ liệu trả về vượt giới hạn {size} MB hoặc {minutes} phút.",
                            size=limit // MEGABYTE,
                            minutes=LONGEST_DOWNLOAD_S / 60,
                        )
                # Older versions of urllib3 do not hold a reply to its stated length.
                stated = reply.headers.get("Content-Length", "")
                if stated.isdigit() and reply.raw.tell() < int(stated):
                    raise requests.exceptions.ChunkedEncodingError
        except requests.RequestException as error:
            raise _explained(error) from error
        if _HTML.match(content):
            raise InputError(
                "The server sent a web page in place of the file.", "Máy chủ trả về một trang web thay cho tệp."
            )
        return bytes(content)


def _require_success(reply: requests.Response) -> None:
    status = reply.status_code
    if status in (204, 404, 410):
        raise NoDataError(
            "The server does not have it (HTTP {status}).", "Máy chủ không có tệp này (HTTP {status}).", status=status
        )
    if status in (408, 429) or status >= 500:
        error = _PassingError(
            "The server is busy or failing (HTTP {status}).",
            "Máy chủ đang bận hoặc gặp lỗi (HTTP {status}).",
            status=status,
        )
        asked = reply.headers.get("Retry-After", "")
        error.pause_s = float(asked) if asked.isdecimal() else 0.0
        raise error
    if status != 200:
        raise InputError("The server refused (HTTP {status}).", "Máy chủ từ chối (HTTP {status}).", status=status)


def _explained(error: requests.RequestException) -> InputError:
    kinds = requests.exceptions
    if isinstance(error, kinds.SSLError):
        return _PassingError(
            "No secure connection could be made. If your office inspects traffic, set REQUESTS_CA_BUNDLE to its "
            "certificate file.",
            "Không tạo được kết nối bảo mật. Nếu mạng cơ quan có kiểm tra lưu lượng, hãy đặt biến REQUESTS_CA_BUNDLE "
            "trỏ tới tệp chứng chỉ của cơ quan.",
        )
    if isinstance(error, kinds.ProxyError):
        return _PassingError("The system's proxy could not be used.", "Không dùng được proxy của hệ thống.")
    if isinstance(error, kinds.ChunkedEncodingError | kinds.ContentDecodingError):
        return _PassingError("The reply was cut short.", "Dữ liệu trả về bị cắt cụt.")
    if isinstance(error, kinds.Timeout) or "timed out" in str(error):
        return _PassingError("The server did not answer in time.", "Máy chủ không trả lời kịp.")
    return _PassingError("The server could not be reached.", "Không kết nối được với máy chủ.")
