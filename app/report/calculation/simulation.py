"""How simulated records were made."""

from collections.abc import Iterator

from app.report.document.content import Block, Paragraph
from app.report.wording import phrase
from app.values.suites.suite import Suite
from catalog.model.record import Derivation
from engine.text import Text

_METHOD = Text(
    "The simulated accelerograms (clause 3.2.3.1.3) were made by the stochastic method (Boore 2003): random noise is "
    "given the duration and the Fourier amplitudes of a strike-slip earthquake in active crust, for a magnitude, a "
    "distance and a Vs30. The amplitudes are those of Bayless and Abrahamson (2019), adjusted to the spectra of "
    "Abrahamson et al. (2014) and Campbell and Bozorgnia (2014); the duration is that of Afshari and Stewart (2016); "
    "verticals follow Gülerce and Abrahamson (2011). Each record strays from these medians at random. Long periods "
    "arrive later and last longer. Nothing is matched to the target spectrum. The models come from recordings in "
    "other countries, and hold no near-fault pulse, basin or resonance of a particular soil column.",
    "Các giản đồ gia tốc mô phỏng (điều 3.2.3.1.3) được lập theo phương pháp ngẫu nhiên (Boore 2003): nhiễu ngẫu nhiên "
    "được gán thời đoạn và biên độ Fourier của một trận động đất trượt bằng trong vùng vỏ hoạt động, ứng với độ lớn, "
    "khoảng cách và Vs30 đã cho. Biên độ lấy theo Bayless và Abrahamson (2019), điều chỉnh theo phổ của Abrahamson và "
    "cộng sự (2014), Campbell và Bozorgnia (2014); thời đoạn theo Afshari và Stewart (2016); thành phần thẳng đứng "
    "theo Gülerce và Abrahamson (2011). Mỗi bản ghi dao động ngẫu nhiên quanh các trung vị này. Sóng chu kỳ dài đến "
    "muộn hơn và kéo dài hơn. Các giản đồ không được khớp phổ. Các mô hình được xây dựng từ bản ghi ở nước ngoài, và "
    "không xét xung gần đứt gãy, hiệu ứng bồn trũng hay cộng hưởng của một cột đất cụ thể.",
)


def simulation_method(suite: Suite) -> Iterator[Block]:
    """One paragraph, where any of the suite's records was simulated."""
    derivations = (chosen.record.derivation for chosen in suite.records)
    if any(each and each.method == "stochastic" for each in derivations):
        yield Paragraph(_METHOD)


def simulated_scenario(derivation: Derivation) -> list[Text]:
    """The earthquake and the ground of a simulated record; nothing for one whose file did not bring them along."""
    given = derivation.parameters
    if not {"magnitude", "rrup_km", "vs30_m_s"} <= given.keys():
        return []
    values = {key: given[key] for key in ("magnitude", "rrup_km", "vs30_m_s")}
    return [phrase("M = {magnitude}; Rrup = {rrup_km} km; Vs30 = {vs30_m_s} m/s", **values)]
