"""Records simulated for an earthquake and a site by the stochastic method. Nothing is matched, or stored here."""

from collections.abc import Iterator

from app.values.artificial.recipes import StochasticRecipe
from app.values.site.basis import Basis
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from catalog.reference.amplitude_tables import amplitude_model
from engine.motion import Motion, Role
from engine.simulation.scenario import LONGEST_VALIDATED_PERIOD_S
from engine.simulation.synthesis import USABLE_PERIOD_S, simulate
from engine.text import Text, text


def simulated_motions(recipe: StochasticRecipe, seed: int, index: int, components: int = 2) -> dict[Role, Motion]:
    """The samples of `simulated_record`, by role."""
    return simulate(amplitude_model(), recipe, components, seed, index)


def simulated_record(recipe: StochasticRecipe, seed: int, index: int, components: int = 2) -> Record:
    """Record number `index` (from 0) of the series that `seed` stands for: H1, a pair, or a pair and its vertical.

    The same arguments always give the same samples, and its derivation holds them all.
    """
    magnitude, rrup, vs30 = float(recipe.magnitude), float(recipe.rrup_km), float(recipe.vs30_m_s)
    metadata = Metadata(
        name=f"Simulated_M{magnitude:g}_R{rrup:g}_V{vs30:g}_s{seed}_{index + 1:02d}",
        origin="simulated",
        magnitude=magnitude,
        magnitude_scale="Mw",
        rrup_km=rrup,
        vs30_m_s=vs30,
        pulse=False,
        usable_period_s=USABLE_PERIOD_S,
        corrected=True,
        notes=recipe.source,
    )
    motions = simulated_motions(recipe, seed, index, components)
    parameters = {"index": int(index), "magnitude": magnitude, "rrup_km": rrup, "vs30_m_s": vs30}
    channels = {role: Channel(motion, role) for role, motion in motions.items()}
    return Record(metadata, channels, Derivation("stochastic", parameters, int(seed)))


def site_warnings(basis: Basis) -> Iterator[Text]:
    """What the simulation cannot vouch for at this site and over this band, whatever the earthquake."""
    if (longest := max(each.band[1] for each in basis.criteria.directions)) > LONGEST_VALIDATED_PERIOD_S:
        yield text(
            "The band reaches {longest:.3g} s, and the simulation was validated up to {validated} s.",
            "Dải chu kỳ kéo tới {longest:.3g} s, trong khi phép mô phỏng mới được kiểm chứng đến {validated} s.",
            longest=longest,
            validated=LONGEST_VALIDATED_PERIOD_S,
        )
    if basis.hazard.site.ground == "E":
        yield Text(
            "The simulation knows the ground by its Vs30 alone, so it lacks the resonance of type E's thin layer.",
            "Phép mô phỏng chỉ xét nền qua Vs30, nên không có hiện tượng cộng hưởng của lớp đất mỏng ở nền loại E.",
        )
