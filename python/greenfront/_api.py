"""The two entry points."""

import json
import tempfile
from pathlib import Path
from typing import Any

from . import _command, _inputs, _libraries, _mps, _objectives
from ._objectives import Objectives
from ._result import Result


def front(source: object, objectives: Objectives | None = None, **options: Any) -> Result:
    """Return the solutions that no other beats in all the objectives.

    The source is a path, an instance as a dict, a pandas table or a dict of them, or a model of PuLP,
    Pyomo or gurobipy. The objectives are a list, or a dict by name. Each is a name or an expression,
    perhaps within `minimize` or `maximize`. The options are the flags of `greenfront front`, such as
    `points="all"` or `time_limit=30`.

    It raises `InputError`, `InfeasibleError` or `GreenfrontError`. After Ctrl-C it warns, and returns
    the points found so far.
    """
    return run("front", source, objectives, options)


def solve(source: object, objectives: Objectives | None = None, **options: Any) -> Result:
    """Return one optimum. Further objectives of a model break the ties of the first. The rest is as for `front`."""
    return run("solve", source, objectives, options)


def run(command: str, source: object, objectives: Objectives | None, options: dict[str, Any]) -> Result:
    listed, names = _objectives.listed(objectives), {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if reader := _libraries.reader_of(source):
            path = str(folder / "model.mps")
            listed = _inputs.write_model(reader, listed, Path(path))
            own = [v.name for v in reader.model.variables]
            names = dict(zip(_mps.plain_names(own), own, strict=True))
        else:
            path = _inputs.file_of(source, folder / "data")
        if listed:
            flag = "objective" if command == "solve" and len(listed) == 1 else "objectives"
            options[flag] = _objectives.flag_of(listed)
        for name in ("start", "instance", "price", "carbon"):
            if options.get(name) is not None:
                options[name] = _inputs.file_of(options[name], folder / name)
        output = folder / "result.json"
        _command.run([command, *_command.flags(options), "--", path], folder, output)
        return Result(json.loads(output.read_bytes()), names)
