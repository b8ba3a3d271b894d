"""Write data/hanoi_generated.parquet: 18 wavelet-packet pairs for the source that governs central Hanoi.

uv run python scripts/make_starter_generated.py
"""

from collections.abc import Iterator
from dataclasses import replace

from app.values.artificial.production import GenerationRequest
from app.values.artificial.recipes import WaveletRecipe
from app.values.site.site import Site
from app.workflows.artificial.generation import generate_records
from app.workflows.site.sources import find_source
from catalog.model.record import Record
from catalog.records.starter import write_starter_file
from catalog.resources import shipped
from engine.errors import NotAchievedError
from engine.text import join_texts

BA_DINH_ROCK = Site(agr_g=0.0976, ground="A")
COUNT = 18
# Not the default seed, so that a user's first records are not these again.
SEED = 9386


def generated() -> Iterator[Record]:
    recipe = WaveletRecipe.for_source(find_source("governing", None), BA_DINH_ROCK.ground)
    production = generate_records(GenerationRequest(BA_DINH_ROCK, recipe=recipe, count=COUNT, components=2, seed=SEED))
    if not production.succeeded:
        raise NotAchievedError(join_texts(production.failures))
    for number, chosen in enumerate(production.suite.records, 1):
        metadata = replace(
            chosen.record.metadata,
            name=f"Hanoi_generated_{number:02d}",
            citation="Simulated with the model of Yamamoto and Baker (2013), and matched to TCVN 9386 for Ba Đình",
        )
        yield replace(chosen.record, metadata=metadata, collections=("Hanoi generated",))


if __name__ == "__main__":
    write_starter_file(shipped("data") / "hanoi_generated.parquet", generated())
