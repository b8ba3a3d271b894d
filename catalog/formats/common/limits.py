"""What is refused for its size. Every limit is well above real use."""

from engine.errors import InputError

MEGABYTE = 2**20

MAX_FILE_BYTES = 100 * MEGABYTE  # one file, loose or unpacked from an archive
MAX_SAMPLES = 2_000_000  # one component: over two and a half hours at 200 samples a second
MAX_CHANNELS = 200  # one file
MAX_UNPACKED_BYTES = 20_000 * MEGABYTE  # one archive, with those inside it
MAX_ARCHIVE_ENTRIES = 200_000  # likewise
MAX_ARCHIVE_DEPTH = 3
PROBE_BYTES = 2 * MEGABYTE  # no record is still at rest by then
MAX_SHEET_COLUMNS = 2_000
MAX_SHEET_CELLS = 5_000_000


def require_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            "The file holds {size:,.0f} MB; the limit is {limit:,} MB.",
            "Tệp có dung lượng {size:,.0f} MB; giới hạn là {limit:,} MB.",
            size=size / MEGABYTE,
            limit=MAX_FILE_BYTES // MEGABYTE,
        )


def require_content(start: bytes) -> None:
    """Refuse a large file by its first `PROBE_BYTES`, so that the rest need be neither unpacked nor parsed."""
    if len(start) < PROBE_BYTES:
        return
    probe = start[:PROBE_BYTES]
    if not any(digit in probe for digit in b"123456789") or probe.count(probe[0]) == PROBE_BYTES:
        raise InputError(
            "This is no accelerogram: its first {size} MB hold no numbers, or only zeros.",
            "Đây không phải giản đồ gia tốc: {size} MB đầu tiên không có số nào, hoặc chỉ có số 0.",
            size=PROBE_BYTES // MEGABYTE,
        )


def require_sample_count(count: float) -> None:
    if count > MAX_SAMPLES:
        raise InputError(
            "A component has more samples than the limit of {limit:,}.",
            "Một thành phần có số mẫu vượt giới hạn {limit:,}.",
            limit=MAX_SAMPLES,
        )


def require_channel_count(count: int) -> None:
    if count > MAX_CHANNELS:
        raise InputError(
            "The file has more channels than the limit of {limit}.",
            "Tệp có số kênh vượt giới hạn {limit}.",
            limit=MAX_CHANNELS,
        )
