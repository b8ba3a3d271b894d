"""The open collections that can be fetched, and under whose terms."""

from collections.abc import Callable
from dataclasses import dataclass

from catalog.formats.common.reading import Recording
from catalog.sources import esm, slammer
from catalog.sources.downloads import Downloader
from catalog.sources.flatfiles import ESM
from catalog.sources.listings import Listing
from engine.text import Text


@dataclass(frozen=True)
class OpenCollection:
    """`title` also names the catalog's collection that its records join. `variable` may name a mirror of `address`."""

    title: str
    description: Text
    terms: Text
    address: str
    variable: str
    paths_of: Callable[[Listing], list[str]]
    download: Callable[[Downloader, Listing], Recording]


SOURCES = {
    "slammer": OpenCollection(
        slammer.SLAMMER,
        Text(
            "About 1,060 processed horizontal pairs of 28 earthquakes of magnitude 5.3 to 7.6, gathered by the USGS.",
            "Khoảng 1.060 cặp thành phần nằm ngang đã hiệu chỉnh của 28 trận động đất có độ lớn 5,3 đến 7,6, do USGS "
            "tập hợp.",
        ),
        Text(
            "The SLAMMER program (Jibson, Rathje, Jibson and Lee 2013) is in the public domain. Its records came from "
            "PEER, and no terms are stated for them: cite both, and do not pass them on as your own.",
            "Chương trình SLAMMER (Jibson, Rathje, Jibson và Lee, 2013) thuộc phạm vi công cộng. Các bản ghi lấy từ "
            "PEER và không nêu điều khoản sử dụng: hãy trích dẫn cả hai nguồn, và không phân phối lại như của mình.",
        ),
        slammer.ADDRESS,
        "GIATOC_SLAMMER_URL",
        slammer.paths_of,
        slammer.download,
    ),
    "esm": OpenCollection(
        ESM,
        Text(
            "Processed recordings in three components from Europe and the Middle East, kept by INGV and ORFEUS.",
            "Các bản ghi ba thành phần đã hiệu chỉnh của châu Âu và Trung Đông, do INGV và ORFEUS quản lý.",
        ),
        Text(
            "Each file states its own licence and citation, which are kept with its record. Some licences forbid "
            "commercial use: read them before a record goes into a project.",
            "Mỗi tệp ghi giấy phép và trích dẫn riêng, được lưu cùng bản ghi. Một số giấy phép không cho dùng vào mục "
            "đích thương mại: hãy đọc trước khi dùng bản ghi cho dự án.",
        ),
        esm.ADDRESS,
        "GIATOC_ESM_URL",
        esm.paths_of,
        esm.download,
    ),
}
