"""Where the building stands, as the user gives it and as the standard resolves it."""

from dataclasses import dataclass

from catalog.reference.districts import districts
from engine.errors import InputError, require_one_of, require_within
from engine.motion import Direction
from engine.site.target import TableSpectrum, Target, require_ground_type
from engine.text import Text, join_texts, text

EDITIONS = {2012: "TCVN 9386:2012", 2025: "TCVN 9386-1:2025"}
IMPORTANCE_CLASSES = {
    2012: {"I": 1.25, "II": 1.0, "III": 0.75},
    2025: {"C1": 0.8, "C2": 1.0, "C3-a": 1.2, "C3-b": 1.4},
}
IMPORTANCE_MEANINGS = {
    "I": Text(
        "vital for protecting the community, and must keep working in an earthquake",
        "có tầm quan trọng sống còn với việc bảo vệ cộng đồng, không được gián đoạn khi có động đất",
    ),
    "II": Text(
        "its collapse would cause great loss of life and property",
        "nếu sụp đổ sẽ gây tổn thất lớn về người và tài sản",
    ),
    "III": Text(
        "in no higher class, and not of minor importance",
        "không thuộc mức cao hơn và không phải công trình thứ yếu",
    ),
    "C1": Text("of minor importance to public safety", "ít quan trọng đối với an toàn của cộng đồng"),
    "C2": Text("an ordinary building", "công trình thông thường"),
    "C3-a": Text("its collapse would have serious consequences", "nếu sụp đổ sẽ gây hậu quả nghiêm trọng"),
    "C3-b": Text(
        "vital for protecting people after an earthquake",
        "có tầm quan trọng sống còn với việc bảo vệ người dân sau động đất",
    ),
}
"""What kind of building each class of either edition is for."""


def _class_named(importance: float | str, edition: int) -> str | None:
    written = str(importance).strip().casefold().replace("-", "")
    return next((name for name in IMPORTANCE_CLASSES[edition] if name.casefold().replace("-", "") == written), None)


def importance_choices(edition: int) -> Text:
    """The edition's classes in one line, each with its factor γI and its meaning."""
    line = "{name} = {factor}, {meaning}"
    classes = IMPORTANCE_CLASSES[edition].items()
    return join_texts(
        (text(line, line, name=name, factor=factor, meaning=IMPORTANCE_MEANINGS[name]) for name, factor in classes),
        "; ",
    )


@dataclass(frozen=True)
class Site:
    """A district `name` or `agr_g` (which overrides the district's) with a ground type; or a site study's `target`.

    `importance` is a factor or a class of the edition.

    Accelerations are in g: `Site("Thanh Xuân", ground="C", edition=2025)` or `Site(agr_g=0.1, ground="D")`.
    """

    name: str | None = None
    agr_g: float | None = None
    ground: str | None = None
    importance: float | str = 1.0
    edition: int = 2012
    spectrum_type: int | None = None
    target: TableSpectrum | None = None
    vertical_target: TableSpectrum | None = None

    def __post_init__(self) -> None:
        require_one_of("--edition", self.edition, tuple(EDITIONS))
        if self.target is not None:
            if self.target.vertical:
                raise InputError(
                    "{name} is a vertical spectrum, by its title or its shape. It goes under {--target-z}.",
                    "{name} là phổ thẳng đứng, theo tiêu đề hoặc hình dạng. Hãy nhập nó ở {--target-z}.",
                    name=self.target.source,
                )
            if self.name or self.agr_g is not None or self.spectrum_type or self.importance_factor != 1:
                raise InputError(
                    "{--target} is used as it stands: leave out {--site}, {--agr}, {--importance} "
                    "and {--spectrum-type}.",
                    "Phổ mục tiêu từ tệp được dùng nguyên trạng: không nhập địa điểm, agR, tầm quan trọng và loại phổ.",
                )
            return
        if not self.name and self.agr_g is None:
            raise InputError(
                "Give the site: {--site} or {--agr} with {--ground}, or {--target}.",
                "Hãy nhập địa điểm hoặc agR cùng loại nền, hoặc tệp phổ mục tiêu.",
            )
        if self.agr_g is not None:
            require_within("--agr", self.agr_g, 0.001, 1, "g")
        if self.ground is None:
            raise InputError(
                "Give the ground type: {--ground} A, B, C, D or E.", "Hãy chọn loại nền: A, B, C, D hoặc E."
            )
        require_ground_type(self.ground)
        if self.spectrum_type is not None:
            require_one_of("--spectrum-type", self.spectrum_type, (1, 2))
        require_within("--importance", self.importance_factor, 0.3, 3)

    @property
    def importance_class(self) -> str | None:
        return _class_named(self.importance, self.edition)

    @property
    def importance_meaning(self) -> Text | None:
        """What the class stands for; None where a bare factor was given."""
        return IMPORTANCE_MEANINGS.get(self.importance_class or "")

    @property
    def importance_factor(self) -> float:
        if self.importance_class:
            return IMPORTANCE_CLASSES[self.edition][self.importance_class]
        try:
            return float(self.importance)
        except ValueError:
            others = [
                text(
                    " That is a class of {--edition} {year}.", " Đó là một cấp theo {--edition} {year}.", year=str(year)
                )
                for year in IMPORTANCE_CLASSES
                if _class_named(self.importance, year)
            ]
            raise InputError(
                "{--importance} must be a factor or a class of {edition} ({classes}), not {given}.{hint}",
                "Tầm quan trọng phải là một hệ số hoặc một cấp của {edition} ({classes}), không thể là {given}.{hint}",
                hint=others[0] if others else "",
                edition=EDITIONS[self.edition],
                classes=importance_choices(self.edition),
                given=self.importance,
            ) from None


@dataclass(frozen=True)
class Hazard:
    """A site with everything looked up. It is stored with a suite, so that later tables cannot change its target.

    `district` is the full name of the ward or district.
    `other_agr_g` is what the other national table gives, where the two differ. `agr_in_force_g` is the named place's
    in QCVN 02:2022, whatever `agr_g` is used. `code_spectrum_type` is the type that the edition prescribes there,
    whatever type is used. Both are None where they are unknown.
    """

    site: Site
    horizontal: Target
    vertical: Target | None
    source: Text
    district: str | None = None
    agr_g: float | None = None
    importance_factor: float = 1.0
    other_agr_g: float | None = None
    other_source: Text | None = None
    notes: tuple[Text, ...] = ()
    agr_in_force_g: float | None = None
    code_spectrum_type: int | None = None

    def __post_init__(self) -> None:
        # Release 1.0 stored neither value, and both follow from its district.
        if self.code_spectrum_type is None and self.site.target is None:
            district = next((each for each in districts() if each.full_name == self.district), None)
            prescribed = 1 if self.site.edition == 2012 else district and district.spectrum_type_2025
            object.__setattr__(self, "code_spectrum_type", prescribed)
            object.__setattr__(self, "agr_in_force_g", district and district.agr_qcvn_g)

    @property
    def standard(self) -> str:
        return EDITIONS[self.site.edition]

    def target_of(self, direction: Direction) -> Target:
        target = self.vertical if direction == "Z" else self.horizontal
        if target is None:
            raise InputError(
                "With {--target}, verticals need a target file of their own: {--target-z}.",
                "Khi dùng phổ mục tiêu từ tệp, thành phần thẳng đứng cần một tệp phổ riêng.",
            )
        return target
