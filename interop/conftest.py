"""Fixtures that all checks against other programs share."""

import os
import subprocess
from collections.abc import Callable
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


@pytest.fixture(scope="session")
def rewrite(tmp_path_factory: pytest.TempPathFactory) -> Callable[[Path, str], Path]:
    """Return a function that reads a model, and writes it beside itself under the given name."""
    binary = tmp_path_factory.mktemp("rewrite") / "rewrite.exe"
    subprocess.run(["go", "build", "-o", binary, "./interop/rewrite"], cwd=ROOT, check=True)

    def rewrite(source: Path, name: str) -> Path:
        subprocess.run([binary, source, source.with_name(name)], check=True)
        return source.with_name(name)

    return rewrite
