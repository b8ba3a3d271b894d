"""The public Python API. The packages `app`, `catalog` and `engine` are internal."""

from app.values.artificial import GenerationRequest, MatchRequest, Production
from app.values.recipes import FourierRecipe, WaveletRecipe
from app.values.request import Limits, Scenario, SelectionRequest
from app.values.site import Site
from app.values.structural.inelastic import InelasticRequest
from app.values.structure import Structure
from app.values.suite import Suite
from app.workflows.browsing import get_records, list_records
from app.workflows.catalogs import open_catalog
from app.workflows.checking import CheckRequest, check_suite
from app.workflows.delivery import Delivery, write_suite
from app.workflows.generation import generate_records
from app.workflows.hazard import resolve_site, tabulate_target
from app.workflows.inspection import inspect_file
from app.workflows.keeping import store_production
from app.workflows.library.curating import label_records, set_fields, undo
from app.workflows.library.gathering import Heap
from app.workflows.library.importing import import_records
from app.workflows.library.processing import process_record
from app.workflows.library.safekeeping import backup, restore, save_bundle, verify
from app.workflows.matching import match_records
from app.workflows.revising import compare_suites, replace_record
from app.workflows.saved import list_suites, open_suite, save_suite
from app.workflows.selection import select_suite, select_suites
from app.workflows.selection.diagnosis import NoSuiteError
from app.workflows.site_files import find_source, rank_sources, read_borehole, read_target
from app.workflows.structural.building_files import BuildingTables
from app.workflows.structural.columns import TableUnits
from app.workflows.structural.inelastic import inelastic_spectra
from app.workflows.structural.modal import modal_pushover
from app.workflows.structural.responses import response_statistics
from catalog.districts import search_districts
from catalog.filters import Filters
from catalog.record import Record
from catalog.store import Catalog
from engine.criteria import Acceptance
from engine.errors import GiatocError, InputError, NotAchievedError
from engine.generation.envelopes import Compound, Exponential
from engine.measures import measure
from engine.motion import Motion
from engine.processing import Processing
from engine.sources import Source
from engine.spectra import response_spectrum, rotd
from engine.target import TableSpectrum
from engine.units import G

__all__ = [
    "Acceptance",
    "BuildingTables",
    "Catalog",
    "CheckRequest",
    "Compound",
    "Delivery",
    "Exponential",
    "Filters",
    "FourierRecipe",
    "G",
    "GenerationRequest",
    "GiatocError",
    "Heap",
    "InelasticRequest",
    "InputError",
    "Limits",
    "MatchRequest",
    "Motion",
    "NoSuiteError",
    "NotAchievedError",
    "Processing",
    "Production",
    "Record",
    "Scenario",
    "SelectionRequest",
    "Site",
    "Source",
    "Structure",
    "Suite",
    "TableSpectrum",
    "TableUnits",
    "WaveletRecipe",
    "backup",
    "check_suite",
    "compare_suites",
    "find_source",
    "generate_records",
    "get_records",
    "import_records",
    "inelastic_spectra",
    "inspect_file",
    "label_records",
    "list_records",
    "list_suites",
    "match_records",
    "measure",
    "modal_pushover",
    "open_catalog",
    "open_suite",
    "process_record",
    "rank_sources",
    "read_borehole",
    "read_target",
    "replace_record",
    "resolve_site",
    "response_spectrum",
    "response_statistics",
    "restore",
    "rotd",
    "save_bundle",
    "save_suite",
    "search_districts",
    "select_suite",
    "select_suites",
    "set_fields",
    "store_production",
    "tabulate_target",
    "undo",
    "verify",
    "write_suite",
]
