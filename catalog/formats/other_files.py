"""What a file is when it is no record, for the message that refuses it."""

import re

from catalog.formats.agencies.peer_report import is_peer_report
from catalog.formats.common.reading import SourceFile
from catalog.formats.instruments.station_xml import is_station_xml
from engine.errors import InputError
from engine.text import Text, text

_SIGNATURES = {
    rb"%PDF": text("a PDF document", "tài liệu PDF"),
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*": text("a picture", "tệp ảnh"),
    rb"Rar!|7z\xbc\xaf|\x1f\x8b|BZh\d|\xfd7zXZ|.{257}ustar": text(
        "a RAR, 7z, gzip or tar archive (unpack it first)", "tệp nén RAR, 7z, gzip hoặc tar (hãy giải nén trước)"
    ),
    rb"\xd0\xcf\x11\xe0|\{\\rtf|PK\x03\x04.{26}(?:\[Content_Types|mimetype|word/|docProps|_rels)": text(
        "an office document", "tài liệu văn phòng"
    ),
    rb"PK\x03\x04|PK\x05\x06": text("a zip archive", "tệp nén zip"),
    rb"\x89HDF|MATLAB \d": text("an HDF5 or MATLAB file", "tệp HDF5 hoặc MATLAB"),
    rb"MS\x03": text("miniSEED 3 (convert it to miniSEED 2)", "miniSEED 3 (hãy chuyển sang miniSEED 2)"),
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html)": text("an XML or HTML page", "trang XML hoặc HTML"),
    rb'(?:\xef\xbb\xbf)?\s*[\[{]\s*[\[{"]': text("a JSON file", "tệp JSON"),
}
_UNREAD_FORMATS = {
    rb"\d{6}V ": "full SEED",
    rb"(?m).*^WID[12] ": "GSE",
    rb"TIMESERIES \w*_": "IRIS ASCII (TSPAIR or SLIST)",
    rb"\s*DELTA:.*\nLENGTH:": "Seismic Handler ASCII",
    rb"\s*\* *VOL[23]DS": "BHRC volume 2 or 3",
    rb"(?i).*-> *(?:un)?corrected acceleration": "European Strong-Motion Database (ISESD)",
    rb".*(?:FUNCTYPE|TABLE: +\")": "ETABS or SAP2000 model text",
    rb"C ?0?1 |\xc3\x40\xf1": "SEG-Y",
    rb"\x55\x3a|\x3a\x55": "SEG-2",
    rb"\x93NUMPY": "NumPy",
    rb"PAR1": "Parquet",
    rb"TDSm": "LabVIEW TDMS",
    rb"RIFF.{4}WAVE": "WAV",
}


def unread_format(source: SourceFile) -> InputError | None:
    """The refusal of a known format that no reader takes. Ask only once reading has failed."""
    head = source.content[:8000]
    name = next((name for signature, name in _UNREAD_FORMATS.items() if re.match(signature, head, re.DOTALL)), None)
    if name is None:
        return None
    return InputError(
        "The format is {name}, which giatoc does not read. Save the record as two columns of time and acceleration.",
        "Tệp có định dạng {name}, giatoc không đọc định dạng này. Hãy lưu bản ghi thành hai cột thời gian và gia tốc.",
        name=name,
    )


def other_kind(source: SourceFile) -> Text | None:
    if is_station_xml(source):
        return text(
            "a StationXML file, which describes the sensors of miniSEED files",
            "tệp StationXML mô tả đầu đo của các tệp miniSEED",
        )
    if is_peer_report(source):
        return text("the search report of a PEER download", "báo cáo tìm kiếm đi kèm dữ liệu tải từ PEER")
    head = source.content[:1000]
    return next((kind for signature, kind in _SIGNATURES.items() if re.match(signature, head, re.DOTALL)), None)
