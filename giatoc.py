"""The public Python API. The packages `app`, `catalog` and `engine` are internal.

A `Motion` is in m/s² and s, damping is a fraction, and any other unit is in the name: `agr_g`, `pgv_cm_s`.
"""

from app.values.artificial.production import GenerationRequest, MatchRequest, Production
from app.values.artificial.recipes import FourierRecipe, StochasticRecipe, WaveletRecipe
from app.values.ground.site_response import SiteResponse, SiteResponseRequest
from app.values.ground.tunnel import FromSiteResponse, GivenStrain, Lining, PeakVelocity, TunnelResult
from app.values.selection.request import Limits, Scenario, SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.structural.inelastic import InelasticRequest
from app.values.suites.review import Finding, review_of
from app.values.suites.suite import Suite
from app.values.suites.title_block import TitleBlock
from app.workflows.artificial.generation import generate_records
from app.workflows.artificial.matching import match_records
from app.workflows.artificial.storage import store_production
from app.workflows.catalogs import open_catalog
from app.workflows.ground.borehole import read_borehole
from app.workflows.ground.files import write_ground_result
from app.workflows.ground.site_response import site_response
from app.workflows.ground.surface_suite import surface_suite, surface_target
from app.workflows.ground.tunnel import tunnel_forces
from app.workflows.library.backups import backup, restore, save_bundle, verify
from app.workflows.library.browsing import get_records, list_records
from app.workflows.library.compaction import compact_catalog
from app.workflows.library.curation import classify_pulses, label_records, set_fields, undo
from app.workflows.library.importing import import_records
from app.workflows.library.inspection import inspect_file
from app.workflows.library.processing import process_record, process_records
from app.workflows.library.recordings import Heap
from app.workflows.selection import select_suite, select_suites
from app.workflows.selection.diagnosis import NoSuiteError
from app.workflows.selection.revision import Replacement, replace_record, replacements
from app.workflows.site.hazard import resolve_site, tabulate_target
from app.workflows.site.sources import find_source, rank_sources
from app.workflows.site.target_sheet import read_target
from app.workflows.sources.fetching import FetchPlan, FetchRequest, fetch_records, plan_fetch
from app.workflows.sources.shortlist import Shortlist, shortlist_records
from app.workflows.structural.building_files import BuildingTables
from app.workflows.structural.columns import TableUnits
from app.workflows.structural.inelastic import inelastic_spectra
from app.workflows.structural.modal import modal_pushover
from app.workflows.structural.responses import response_statistics
from app.workflows.suites.check import CheckRequest, FileEntry, check_suite
from app.workflows.suites.comparison import compare_suites
from app.workflows.suites.delivery import Attachment, Delivery, write_suite
from app.workflows.suites.saved_suites import list_suites, open_suite, save_suite
from catalog.model.filters import Filters
from catalog.model.record import Record
from catalog.reference.districts import search_districts
from catalog.reference.places import Place, find_place, search_places
from catalog.store.database import Catalog
from engine.compliance.criteria import Acceptance
from engine.errors import GiatocError, InputError, NotAchievedError
from engine.generation.envelopes import Compound, Exponential
from engine.motion import Motion
from engine.signals.measures import measure
from engine.signals.processing import Processing
from engine.site.sources import Source
from engine.site.target import TableSpectrum
from engine.spectra import response_spectrum, rotd
from engine.units import G

__all__ = [
    "Acceptance",
    "Attachment",
    "BuildingTables",
    "Catalog",
    "CheckRequest",
    "Compound",
    "Delivery",
    "Exponential",
    "FetchPlan",
    "FetchRequest",
    "FileEntry",
    "Filters",
    "Finding",
    "FourierRecipe",
    "FromSiteResponse",
    "G",
    "GenerationRequest",
    "GiatocError",
    "GivenStrain",
    "Heap",
    "InelasticRequest",
    "InputError",
    "Limits",
    "Lining",
    "MatchRequest",
    "Motion",
    "NoSuiteError",
    "NotAchievedError",
    "PeakVelocity",
    "Place",
    "Processing",
    "Production",
    "Record",
    "Replacement",
    "Scenario",
    "SelectionRequest",
    "Shortlist",
    "Site",
    "SiteResponse",
    "SiteResponseRequest",
    "Source",
    "StochasticRecipe",
    "Structure",
    "Suite",
    "TableSpectrum",
    "TableUnits",
    "TitleBlock",
    "TunnelResult",
    "WaveletRecipe",
    "backup",
    "check_suite",
    "classify_pulses",
    "compact_catalog",
    "compare_suites",
    "fetch_records",
    "find_place",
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
    "plan_fetch",
    "process_record",
    "process_records",
    "rank_sources",
    "read_borehole",
    "read_target",
    "replace_record",
    "replacements",
    "resolve_site",
    "response_spectrum",
    "response_statistics",
    "restore",
    "review_of",
    "rotd",
    "save_bundle",
    "save_suite",
    "search_districts",
    "search_places",
    "select_suite",
    "select_suites",
    "set_fields",
    "shortlist_records",
    "site_response",
    "store_production",
    "surface_suite",
    "surface_target",
    "tabulate_target",
    "tunnel_forces",
    "undo",
    "verify",
    "write_ground_result",
    "write_suite",
]
