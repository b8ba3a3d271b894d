"""A borehole as it was read, and the ground type that it gives."""

from dataclasses import dataclass

from engine.ground.ground_type import Classification
from engine.ground.soil import Layer
from engine.text import Text, text


@dataclass(frozen=True)
class Borehole:
    """Layers from the surface down. `notes` say how the sheet was read, and `warnings` what is doubtful in it."""

    layers: tuple[Layer, ...]
    name: str = ""
    notes: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()


@dataclass(frozen=True)
class SoilColumn:
    """A borehole of 30 m or more with its ground type. Show `summary` and `warnings` wherever `ground` is shown."""

    layers: tuple[Layer, ...]
    vs30_m_s: float
    ground: str
    classification: Classification
    likely_s1: bool = False
    notes: tuple[Text, ...] = ()
    warnings: tuple[Text, ...] = ()

    @property
    def summary(self) -> Text:
        """The ground type, what it rests on, and the other reading."""
        found = self.classification
        by_vs = text(
            "Vs30 {vs:.1f} m/s{how} gives {ground}",
            "Vs30 = {vs:.1f} m/s{how} cho loại {ground}",
            vs=found.vs30_m_s,
            how=_VS_FROM[found.evidence],
            ground=found.ground_by_vs30,
        )
        by_spt = text(
            "the mean SPT N of {n:.1f} gives {ground}",
            "chỉ số SPT trung bình N = {n:.1f} cho loại {ground}",
            n=found.n30 or 0.0,
            ground=found.ground_by_spt,
        )
        if self.ground == "E":
            en, vi = (
                "{cover:g} m of soft soil lie on rock. Taken alone, {vs}.",
                "{cover:g} m đất yếu nằm trên đá. Nếu xét riêng, {vs}.",
            )
        elif found.evidence == "spt":
            en, vi = "Vs was not measured, and {spt}. For comparison, {vs}.", "không đo Vs, và {spt}. Để so sánh, {vs}."
        elif found.evidence == "mixed":
            en = "Vs was measured in some layers only, so the softer reading is taken: {vs}, and {spt}."
            vi = "chỉ một số lớp được đo Vs nên lấy kết quả yếu hơn: {vs}, còn {spt}."
        elif found.n30 is None:
            en = vi = "{vs}."
        else:
            en, vi = "{vs}. For comparison, {spt}.", "{vs}. Để so sánh, {spt}."
        facts = {"ground": self.ground, "cover": found.cover_m, "vs": by_vs, "spt": by_spt}
        return text("Ground {ground}: " + en, "Nền loại {ground}: " + vi, **facts)


_VS_FROM = {
    "vs": Text("", ""),
    "spt": Text(" (estimated from N)", " (ước tính từ N)"),
    "mixed": Text(" (partly estimated from N)", " (một phần ước tính từ N)"),
}
