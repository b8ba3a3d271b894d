"""The formats, by the name that users give."""

from catalog.formats.export import columns, csi, opensees
from catalog.formats.export.layout import Program

PROGRAMS: dict[str, Program] = {
    "etabs": csi.ETABS,
    "sap2000": csi.SAP2000,
    "plaxis": columns.PLAXIS,
    "midas": columns.MIDAS,
    "opensees": opensees.OPENSEES,
    "abaqus": columns.ABAQUS,
    "deepsoil": columns.DEEPSOIL,
    "at2": columns.AT2,
    "csv": columns.CSV,
    "xlsx": columns.XLSX,
}
