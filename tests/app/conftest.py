import pytest


@pytest.fixture
def select(giatoc, catalog, tmp_path):
    """Run `giatoc select` on the starter records, into a new folder, which the outcome names."""
    runs = []

    def run(*options, site=("--agr", 0.1097, "--ground", "C", "--t1", 1.07)):
        folder = tmp_path / f"suite{len(runs)}"
        runs.append(giatoc("select", *site, *options, "--no-report", "--json", "--out", folder))
        runs[-1].folder = folder
        return runs[-1]

    return run
