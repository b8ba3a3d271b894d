"""What the notes for ETABS and SAP2000 say of the load cases that giatoc wrote."""

from catalog.formats.export.load_cases import CaseSettings, CaseType
from catalog.formats.export.model_file import Model
from engine.text import Text, text

CASE_TYPES: dict[CaseType, Text] = {
    "nonlinear": Text("Nonlinear, direct integration", "Phi tuyến, tích phân trực tiếp"),
    "modal": Text("Linear, modal", "Tuyến tính, theo dạng dao động"),
}


def case_paragraphs(settings: CaseSettings) -> list[Text]:
    """How the cases are defined, and what is left for the engineer to decide."""
    if settings.kind == "modal":
        return [
            Text(
                "The load cases written here are linear modal time histories with 5 % damping in every mode. The modal "
                "case needs enough modes for 90 % of the mass. Gravity loads are not in them: combine them afterwards.",
                "Các trường hợp tải ở đây là phân tích lịch sử thời gian tuyến tính theo dạng dao động, với tỷ số cản "
                "5 % cho mọi dạng. Trường hợp Modal cần đủ số dạng để đạt 90 % khối lượng. Tải trọng đứng chưa được "
                "kể đến: cần tổ hợp thêm.",
            )
        ]
    if settings.initial_case:
        start = text("They start from {name}.", "Chúng bắt đầu từ trạng thái của {name}.", name=settings.initial_case)
    else:
        start = Text(
            "They start from an unstressed structure, WITH NO GRAVITY LOADS and no P-Delta: make each continue from "
            "your nonlinear gravity case, in the program or with --initial-case.",
            "Chúng bắt đầu từ kết cấu chưa chịu lực, CHƯA CÓ TẢI TRỌNG ĐỨNG và chưa xét P-Delta: hãy cho từng trường "
            "hợp nối tiếp trường hợp tải đứng phi tuyến, ngay trong phần mềm hoặc bằng --initial-case.",
        )
    short, long = (f"{period:.4g}" for period in settings.damped_periods)
    return [
        text(
            "The load cases written here are nonlinear direct-integration time histories. {start} Their Rayleigh "
            "damping is 5 % at the band's ends, {short} and {long} s, and falls to {least} % between them: change it "
            "to suit the structure.",
            "Các trường hợp tải ở đây là phân tích lịch sử thời gian phi tuyến, tích phân trực tiếp. {start} Tỷ số cản "
            "Rayleigh bằng 5 % tại hai đầu dải, {short} và {long} s, và giảm còn {least} % ở khoảng giữa: hãy sửa lại "
            "cho phù hợp với kết cấu.",
            start=start,
            short=short,
            long=long,
            least=f"{100 * settings.least_damping:.1f}",
        )
    ]


def model_paragraphs(model: Model, copy: str, settings: CaseSettings) -> tuple[Text, ...]:
    """What to do with the copy of the engineer's model."""
    files = Text(
        " Its functions read the .txt files: keep them beside it. Should a function show no graph, browse to its file.",
        " Các hàm đọc số liệu từ các tệp .txt: để chúng cùng thư mục. Nếu hàm không hiện đồ thị, hãy chọn lại tệp.",
    )
    older = Text(
        " The added lines follow files of later releases than this model's, so look at every case.",
        " Các dòng thêm vào theo mẫu của phiên bản mới hơn phiên bản của mô hình này, nên cần xem từng trường hợp tải.",
    )
    return (
        text(
            "{copy} is {name} with the functions and the load cases added, and nothing else changed. Open it with "
            "File > Import.{files}",
            "{copy} là mô hình {name} đã thêm các hàm và trường hợp tải, phần còn lại giữ nguyên. Mở bằng File > "
            "Import.{files}",
            copy=copy,
            name=model.text.name,
            files=files if model.FORMAT == "etabs" else "",
        ),
        Text(
            "Cases of an earlier suite stay in the model, and need their own files. Design from the cases below only.",
            "Các trường hợp tải của bộ trước vẫn còn trong mô hình và cần tệp riêng. Chỉ dùng các trường hợp dưới đây.",
        ),
        text(
            "The model's unit of length is {length}, so the cases have the factor {factor}, in {length}/s2. Its "
            "decimal mark is the {mark}, which the added lines and the .txt files have too.",
            "Đơn vị dài của mô hình là {length}, nên các trường hợp tải có hệ số {factor}, theo {length}/s2. Dấu thập "
            "phân của mô hình là dấu {mark}; các dòng thêm vào và các tệp .txt cũng dùng dấu này.",
            length=model.length_unit,
            factor=settings.number(settings.factor),
            mark=Text("comma", "phẩy") if model.decimal_mark == "," else Text("point", "chấm"),
        ),
        text(
            "Read the import's log. Then open a case, and compare its Scale Factor and output steps with those "
            "below.{older}",
            "Đọc nhật ký nhập mô hình. Sau đó mở một trường hợp tải và đối chiếu Scale Factor, số bước và độ dài bước "
            "với các giá trị dưới đây.{older}",
            older="" if model.is_compared_release else older,
        ),
    )
