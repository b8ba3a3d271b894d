"""What users read in Vietnamese keeps to docs/glossary.md."""

import ast
import re
import unicodedata
from itertools import pairwise
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
GLOSSARY = ROOT / "docs" / "glossary.md"
VIETNAMESE = re.compile(r"[ăâđêôơưàáèéìíòóùúýãõĩũ\u1ea0-\u1ef9]", re.IGNORECASE)


def rejected_terms():
    """Each with the term to use."""
    rows = [line.strip("|").split("|") for line in GLOSSARY.read_text(encoding="utf-8").splitlines()]
    return {
        term.strip(): row[1].strip()
        for row in rows
        if len(row) == 4 and VIETNAMESE.search(row[3])
        for term in row[3].split(",")
    }


def translations(source):
    """Each English string with the Vietnamese that follows it in a call or a pair, and its line."""
    for node in ast.walk(ast.parse(source)):
        is_pair = isinstance(node, ast.Tuple) and len(node.elts) == 2
        listed = node.args if isinstance(node, ast.Call) else node.elts if is_pair else []
        strings = [each for each in listed if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        for english, vietnamese in pairwise(strings[:2]):
            if VIETNAMESE.search(vietnamese.value) and not re.search(r"^\S*" + VIETNAMESE.pattern, english.value):
                yield vietnamese.lineno, english.value, vietnamese.value


def faults(vietnamese, is_about_correction, rejected):
    written = " ".join(unicodedata.normalize("NFC", vietnamese).lower().split())
    # “toàn bộ bản ghi” is the whole record.
    found = [
        f"“{term}”: write “{use}”" for term, use in rejected.items() if re.search(rf"(?<!toàn )\b{term}\b", written)
    ]
    if "hiệu chỉnh" in written and not is_about_correction:
        found.append("“hiệu chỉnh” is only for the correction of a record")
    return found


def faults_in_source(source, rejected):
    return [
        (line, fault)
        for line, english, vietnamese in translations(source)
        for fault in faults(vietnamese, re.search("correct|process", english, re.IGNORECASE), rejected)
    ]


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ('Text("Damping", "Độ cản")', 1),
        ('InputError("Scale it.", "Hãy hiệu " "chỉnh bộ bản ghi.", x=1)', 2),
        ('{"--damping": ("Damping", "Hệ số cản")}', 1),
        ('Text("Uncorrected", "Chưa hiệu chỉnh")', 0),
        ('HEADINGS = ("hole", "hố khoan", "lỗ khoan")', 0),
    ],
)
def test_the_search_finds_a_rejected_term(source, count):
    assert len(faults_in_source(source, rejected_terms())) == count


def test_the_source_uses_no_rejected_term():
    rejected = rejected_terms()
    assert not [
        f"{path.relative_to(ROOT)}:{line}: {fault}"
        for folder in ("app", "catalog", "engine")
        for path in (ROOT / folder).rglob("*.py")
        for line, fault in faults_in_source(path.read_text(encoding="utf-8"), rejected)
    ]


def test_the_manual_uses_no_rejected_term():
    rejected, about_correction = rejected_terms(), re.compile(r"thô|xử lý|(đã|chưa) hiệu chỉnh", re.IGNORECASE)
    assert not [
        f"{path.relative_to(ROOT)}:{number}: {fault}"
        for path in {ROOT / "README.md", *(ROOT / "docs").rglob("*.md")} - {GLOSSARY}
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        # What is in backticks is typed or read, not said.
        for fault in faults(re.sub(r"`[^`]*`", "", line), about_correction.search(line), rejected)
    ]
