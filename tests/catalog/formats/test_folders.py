import io
import zipfile

import pytest

from catalog.formats.common import limits
from catalog.formats.common.reading import SourceFile
from catalog.formats.files.folders import list_sources, load_source
from engine.errors import InputError
from tests.catalog.formats import made_files as files
from tests.catalog.formats.made_files import made, read


def zipped(members):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def only_error(content):
    [entry] = list_sources([SourceFile("a.zip", content)])
    with pytest.raises(InputError) as caught:
        entry.load()
    return str(caught.value)


def test_folders_and_nested_archives_are_listed_once_without_clutter(tmp_path):
    folder = tmp_path / "Điện Biên"
    (folder / "sub").mkdir(parents=True)
    inner = zipped({"c.txt": "c"})
    archive = zipped({"Lào/b.txt": "b", "__MACOSX/._b.txt": "", "inner.zip": inner})
    for name, content in {"z.txt": b"z", "Thumbs.db": b"", "~$a.xlsx": b"", "sub/a.zip": archive}.items():
        (folder / name).write_bytes(content)
    (folder / "book.dat").write_bytes(made("xlsx").content)
    entries = list_sources([folder, folder / "z.txt"])
    assert {entry.name.removeprefix("Điện Biên/"): entry.load().content[:1] for entry in entries} == {
        "book.dat": b"P",
        "sub/a.zip/inner.zip/c.txt": b"c",
        "sub/a.zip/Lào/b.txt": b"b",
        "z.txt": b"z",
    }
    assert len(entries) == 4


def test_an_archive_writes_nothing_and_no_name_leads_out_of_it(tmp_path, monkeypatch):
    (work := tmp_path / "work").mkdir()
    monkeypatch.chdir(work)
    names = ["../up.txt", f"{tmp_path}/absolute.txt", "C:\\drive.txt", "a/..\\..\\back.txt"]
    (work / "a.zip").write_bytes(zipped(dict.fromkeys(names, "1")))
    entries = list_sources([work / "a.zip"])
    assert {entry.load().name for entry in entries} == {"up.txt", "absolute.txt", "drive.txt", "back.txt"}
    assert all(entry.name.startswith("a.zip/") and ".." not in entry.name for entry in entries)
    assert sorted(tmp_path.rglob("*")) == [work, work / "a.zip"]


def test_damaged_and_empty_archives_are_explained():
    whole = zipped({"a.txt": files.at2()})
    assert "damaged or cut short" in only_error(whole[:-40])
    assert "damaged inside" in only_error(whole[:100] + bytes(20) + whole[120:])
    assert "holds no files" in only_error(zipped({}))
    assert "inside one another" in only_error(zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": whole})})}))


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_UNPACKED_BYTES", 10**5, "archive is over the limit"),
        ("MAX_ARCHIVE_ENTRIES", 0, "archive is over the limit"),
        ("MAX_FILE_BYTES", 10**5, "the limit is"),
    ],
)
def test_an_archive_over_a_limit_is_refused_before_anything_is_unpacked(limit, value, message, monkeypatch):
    content = zipped({"a.txt": bytes(10**6)})
    monkeypatch.setattr(limits, limit, value)
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("unpacked"))
    assert message in only_error(content)


def test_a_file_over_the_limit_is_refused_by_its_size(tmp_path):
    with (tmp_path / "big.txt").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + limits.MEGABYTE)
    with pytest.raises(InputError, match="holds 101 MB; the limit is 100 MB"):
        load_source(tmp_path / "big.txt")


@pytest.mark.parametrize("line", ["0.1\n", "0.1 ", "0.1 -0.1 0.1 -0.1\n"])
def test_too_many_samples_are_refused_before_they_are_parsed(line, monkeypatch):
    monkeypatch.setattr("catalog.formats.plain.number_tables._separator", lambda *_: pytest.fail("parsed"))
    with pytest.raises(InputError, match="limit of 2,000,000"):
        read(line * (2_100_000 // line.count(".")), unit="g", dt=0.01)


def test_a_header_may_not_promise_more_than_the_limit():
    with pytest.raises(InputError, match="limit of 2,000,000"):
        read(files.at2(step="NPTS= 99999999999, DT= .01"))


def test_what_is_no_file_is_explained(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        load_source(tmp_path)
    [entry] = list_sources([tmp_path / "absent.txt"])
    with pytest.raises(InputError, match=r"absent\.txt: There is no such file"):
        entry.load()
