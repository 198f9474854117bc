"""Fixtures that all checks against other programs share."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def greenfront(tmp_path_factory: pytest.TempPathFactory) -> str:
    """Return the path of the program: $GREENFRONT, or else a fresh build."""
    if given := os.environ.get("GREENFRONT"):
        return str(Path(given).resolve())
    binary = tmp_path_factory.mktemp("bin") / ("greenfront.exe" if os.name == "nt" else "greenfront")
    subprocess.run(["go", "build", "-o", str(binary), "./cmd/greenfront"], cwd=ROOT, check=True)
    return str(binary)
