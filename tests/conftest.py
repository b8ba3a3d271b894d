from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "records").is_dir():
        pytest.skip("needs the reference records in ../shared, which may not be redistributed")
    return SHARED
