"""FDSN StationXML: the sensitivity that turns a channel's counts into ground motion."""

from catalog.formats.reading import SourceFile


def is_station_xml(source: SourceFile) -> bool:
    return b"FDSNStationXML" in source.content[:2000]
