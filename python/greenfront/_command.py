"""Run the command, and turn how it ended into exceptions and warnings."""

import os
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import highsbox

INTERRUPTED = 130


class GreenfrontError(Exception):
    """The command failed, or found no solution."""


class InputError(GreenfrontError, ValueError):
    """A model, a table or an option is at fault."""


class InfeasibleError(GreenfrontError):
    """It is proven that there is no solution."""


class GreenfrontWarning(UserWarning):
    """The input is doubtful, or the result partial."""


def binary() -> Path:
    """Return the wheel's own command, or the one that the variable GREENFRONT names."""
    name = "greenfront.exe" if os.name == "nt" else "greenfront"
    path = Path(os.environ.get("GREENFRONT") or Path(__file__).parent / "bin" / name)
    if not path.is_file():
        raise GreenfrontError(f"there is no command at {path}; install the wheel, or set GREENFRONT to a build")
    return path


def environment() -> dict[str, str]:
    return {"GREENFRONT_HIGHS_LIB": highsbox.highs_dist_dir(), **os.environ}


def flags(options: Mapping[str, Any]) -> list[str]:
    """Return time_limit=5 as --time-limit=5. An option that is None is left out."""
    return [f"--{name.replace('_', '-')}={spelled(value)}" for name, value in options.items() if value is not None]


def spelled(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case timedelta():
            return f"{value.total_seconds():f}s"
        case datetime():
            return value.isoformat()
    return str(value)


def run(arguments: list[str], folder: Path, output: Path) -> None:
    """Run the command, which is to write a file in a scratch folder.

    After Ctrl-C the command writes what it has. A second Ctrl-C kills it.
    """
    command = [str(binary()), arguments[0], f"--output={output}", *arguments[1:]]
    with tempfile.TemporaryFile() as log:  # a pipe would lose what an interrupt cuts off
        with subprocess.Popen(command, env=environment(), stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process:
            try:
                interrupted = wait(process)
            finally:
                process.kill()
        log.seek(0)
        said = log.read().decode(errors="replace").replace(f"{folder}{os.sep}", "")
    for line in said.splitlines():
        if line.startswith("Warning: "):
            warnings.warn(line.removeprefix("Warning: "), GreenfrontWarning, stacklevel=4)
    if process.returncode == 0:
        return
    if interrupted or process.returncode == INTERRUPTED:
        if not output.exists():
            raise KeyboardInterrupt
        warnings.warn("interrupted; the result has the points found so far", GreenfrontWarning, stacklevel=4)
        return
    kind = {2: InputError, 3: InfeasibleError}.get(process.returncode, GreenfrontError)
    _, _, message = f"\n{said}".partition("\ngreenfront: ")
    raise kind(message.strip() or f"the command ended with code {process.returncode}: {said.strip()}")


def wait(process: subprocess.Popen[bytes]) -> bool:
    """Wait for the process, and report whether that was interrupted."""
    try:
        process.wait()
    except KeyboardInterrupt:
        if os.name != "nt":  # a console there sends Ctrl-C to the command too
            process.send_signal(signal.SIGINT)
        process.wait()
        return True
    return False
