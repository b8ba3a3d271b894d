import io
import json
import shutil
import zipfile

import duckdb
import pytest

from app.workflows.catalogs import open_catalog
from app.workflows.library import backups, curation
from app.workflows.library.importing import import_records
from app.workflows.library.processing import process_record
from app.workflows.library.recordings import Heap
from catalog.curation.editing import field_values
from catalog.formats.common.reading import SourceFile
from catalog.records.source_files import load_originals
from catalog.resources import shipped
from catalog.store import schema
from catalog.store.database import Catalog
from engine.signals.processing import Processing


def run_sql(path, statement):
    with duckdb.connect(path) as database:
        return database.execute(statement).fetchall()


def test_the_starter_catalog_is_sound(starter_catalog):
    assert backups.verify(starter_catalog).faults == []


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ("UPDATE samples SET acceleration = acceleration[9:] WHERE component_id = 1", "samples of record 1"),
        ("DELETE FROM samples WHERE component_id = 2", "without their row in samples"),
        ("UPDATE components SET psa = list_transform(psa, lambda x: 1.05 * x) WHERE id = 3", "record 3, H1"),
        ("UPDATE sources SET content = content[2:] WHERE id = 1", "source file a.csv"),
        ("DELETE FROM events WHERE id = 1", "without their row in events"),
        ("DELETE FROM records WHERE id = 4", "without their row in records"),
        ("DELETE FROM pairs", "RotD"),
        ("INSERT INTO samples SELECT * FROM samples WHERE component_id = 1", "twice"),
    ],
)
def test_verify_finds_damage(giatoc, small, damage, said):
    run_sql(small.path, damage)
    result = giatoc("verify")
    assert result.status == 1 and said in result.out


def test_a_backup_restores_and_the_replaced_catalog_is_kept(giatoc, small, stored, tmp_path):
    assert giatoc("backup", tmp_path / "sao lưu" / "copy.duckdb").status == 0
    giatoc("delete", "a", "b")
    assert giatoc("restore", tmp_path / "sao lưu" / "copy.duckdb").status == 0
    [kept] = small.path.parent.glob("*-replaced-*.duckdb")
    assert (list(stored(small)), list(stored(Catalog(kept)))) == (list("abcd"), list("cd"))
    assert [path.name for path in (tmp_path / "sao lưu").iterdir()] == ["copy.duckdb"]


def test_a_backup_overwrites_nothing_unasked_and_never_with_damage(giatoc, small):
    copy = backups.backup(small)
    sound = copy.read_bytes()
    assert giatoc("backup", copy).status == giatoc("backup", small.path, "--overwrite").status == 2
    run_sql(small.path, "DELETE FROM samples")
    assert giatoc("backup", copy, "--overwrite").status == 1
    assert copy.read_bytes() == sound


def test_a_wrecked_catalog_says_so_and_can_be_restored(giatoc, small):
    copy = backups.backup(small)
    content = small.path.read_bytes()
    small.path.write_bytes(content[:20_000] + b"\xff" * (len(content) - 20_000))
    assert "giatoc restore" in giatoc("list").err
    assert giatoc("restore", copy).status == 0
    assert len(giatoc("list", "--json").json) == 4


@pytest.mark.parametrize("damage", ["DELETE FROM samples", "UPDATE alembic_version SET version_num = '9999'", None])
def test_a_bad_backup_is_not_restored(giatoc, small, tmp_path, damage):
    bad, before = shutil.copyfile(small.path, tmp_path / "bad.duckdb"), small.path.read_bytes()
    run_sql(bad, damage) if damage else bad.write_bytes(before[: len(before) // 3])
    result = giatoc("restore", bad)
    assert result.status == 2 and "restoring" not in result.err
    assert small.path.read_bytes() == before


def test_a_catalog_from_a_newer_release_is_refused_untouched(giatoc, small, office):
    run_sql(small.path, "UPDATE alembic_version SET version_num = '9999'")
    before = small.path.read_bytes()
    for command in (["list"], ["import", office.columns("e.csv", office.shaking(9))], ["verify"]):
        result = giatoc(*command)
        assert result.status == 2 and "newer release" in result.err
    assert small.path.read_bytes() == before


@pytest.mark.parametrize("fails", [False, True])
def test_a_catalog_is_backed_up_before_it_is_migrated(small, tmp_path, monkeypatch, fails):
    latest = schema.known_revisions()[-1]
    shutil.copytree(shipped("migrations"), tmp_path / "migrations")
    (tmp_path / "migrations" / "versions" / "9999_next.py").write_text(
        f"from alembic import op\nrevision, down_revision = '9999', '{latest}'\n"
        f"def upgrade():\n    op.execute('ALTER TABLE records ADD COLUMN added INTEGER')\n    assert not {fails}\n",
        encoding="utf-8",
    )
    monkeypatch.setattr(schema, "shipped", lambda name: tmp_path / name)
    if fails:
        with pytest.raises(AssertionError):
            open_catalog(small.path)
    else:
        open_catalog(small.path)
    [backup] = small.path.parent.glob("*.backup")
    added = "SELECT count(*) FROM duckdb_columns() WHERE column_name = 'added'"
    state = f"SELECT version_num, (SELECT count(*) FROM records), ({added}) FROM alembic_version"
    assert run_sql(backup, state) == [(latest, 4, 0)]
    assert run_sql(small.path, state) == [(latest, 4, 0) if fails else ("9999", 4, 1)]


def test_another_office_imports_a_bundle_with_nothing_lost(giatoc, small, empty_file, office, stored, tmp_path):
    import_records(small, Heap([office.columns("copy.csv", 2 * office.shaking(0))]))
    said = {"notes": "Đập\ndòng hai", "licence": "CC BY", "tags": "dam", "collections": "Tây Bắc", "status": "approved"}
    curation.set_fields(small, ["d"], said | {"event_time": "2010-02-19 03:04:05.6"}, who="Lan")
    process_record(small, "d", Processing(highpass_hz=0.3))
    assert "4 record(s)" in giatoc("bundle", "a", "copy", "d_v2", "--out", tmp_path / "gift.zip").out
    other = Catalog(shutil.copyfile(empty_file, tmp_path / "other.duckdb"))
    import_records(other, Heap([office.columns("own.csv", office.shaking(77))]))  # so that the ids differ
    assert giatoc("import", tmp_path / "gift.zip", "--catalog", other.path).status == 0

    def described(catalog, name):
        records = stored(catalog)
        record = records[name]
        with catalog.read() as session:
            originals = load_originals(session, record.id)
        samples = {role: (each.label, each.motion.checksum()) for role, each in record.channels.items()}
        made = record.derivation and (record.derivation.parent_name, record.derivation.parameters)
        family = [other for other, each in records.items() if each.family_id == record.family_id]
        return field_values(record), samples, originals, made, family, record.version, record.flags

    for name in ("a", "copy", "d", "d_v2"):
        assert described(other, name) == described(small, name)
    assert ("Lan", "licence") in [(change.who, change.field) for change in curation.record_history(other, "d")]
    assert len(import_records(other, Heap([tmp_path / "gift.zip"])).having("present")) == 4
    curation.undo(other)
    assert list(stored(other)) == ["own"]


@pytest.mark.parametrize(
    ("member", "change", "said"),
    [
        ("record.json", lambda old: json.dumps(json.loads(old) | {"format_version": 2}), "newer release"),
        ("record.json", lambda old: json.dumps(json.loads(old) | {"status": "fine"}), "damaged"),
        ("record.json", lambda old: old[:99], "damaged"),
        ("samples/H1", lambda old: old[8:], "damaged"),
    ],
)
def test_a_newer_or_damaged_bundle_is_refused(small, member, change, said):
    backups.write_bundle(small, ["a"], bundle := io.BytesIO())
    with zipfile.ZipFile(bundle) as outer, zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
        inner = zipfile.ZipFile(io.BytesIO(outer.read(outer.namelist()[0])))
        for name in inner.namelist():
            archive.writestr(name, change(inner.read(name)) if name == member else inner.read(name))
    [refusal] = import_records(small, Heap([SourceFile("a.giatoc-record", changed.getvalue())])).refused
    assert said in refusal.reason.en


def test_a_backup_outlives_an_emptied_catalog_and_a_recalled_command(giatoc, small, tmp_path):
    copy, notes = tmp_path / "copy.duckdb", tmp_path / "notes.csv"
    notes.write_text("a,b\n1,2\n", encoding="utf-8")
    assert giatoc("backup", copy).status == giatoc("backup", f"{tmp_path}/nightly/").status == 0
    assert len(list((tmp_path / "nightly").iterdir())) == 1
    good = copy.read_bytes()
    assert "is not a bundle" in giatoc("bundle", "--all", "--out", copy, "--overwrite").err
    assert "is not a catalog's backup" in giatoc("backup", notes, "--overwrite").err
    assert giatoc("delete", "--all").status == 0
    assert "the catalog only 0" in giatoc("backup", copy, "--overwrite").err
    assert copy.read_bytes() == good and notes.stat().st_size < 20
