"""Write what a caller has in memory as the files that the command reads."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from . import _mps
from ._command import InputError
from ._libraries import Reader
from ._objectives import Objective
from ._result import Result


def file_of(source: object, stem: Path) -> str:
    """Return a path as it is. Write anything else beside the stem, and return that file or folder."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    if isinstance(source, pd.DataFrame):
        return write_table(source, stem.with_suffix(".csv"))
    if isinstance(source, Result):
        source = source.data
    if not isinstance(source, Mapping):
        raise InputError(
            f"a {type(source).__name__} is not a path, a dict, pandas tables, or a model of PuLP, Pyomo or gurobipy"
        )
    if source and all(isinstance(table, pd.DataFrame) for table in source.values()):
        stem.mkdir()
        for name, table in source.items():
            if not re.fullmatch(r"\w[^/\\:\x00]*", str(name)):
                raise InputError(f"{name!r} cannot name a table; give such as orders or rates")
            write_table(table, stem / f"{name}.csv")
        return str(stem)
    path = stem.with_suffix(".json")
    path.write_text(json.dumps(dict(source), default=plain_value), encoding="utf-8")
    return str(path)


def plain_value(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers, and pandas's series
        return value.tolist()
    raise InputError(f"an instance cannot hold a {type(value).__name__}; give lists, numbers and text")


def write_table(table: pd.DataFrame, path: Path) -> str:
    """Write its index too, if that has a name or is not whole numbers, and its durations with their unit."""
    table = table.map(lambda v: f"{v.total_seconds():f} s" if isinstance(v, pd.Timedelta) else v)
    has_names = any(table.index.names) or not pd.api.types.is_integer_dtype(table.index)
    table.to_csv(path, index=has_names, encoding="utf-8")
    return str(path)


def write_model(reader: Reader, objectives: list[Objective], path: Path) -> list[Objective]:
    """Write the model with the objectives that are expressions, and return all as the file names them."""
    model, goals = reader.model, {}
    for at, o in enumerate(objectives):
        if not isinstance(o.what, str):
            goals[at] = reader.goal_of(o.what)
            goals[at].name = o.name or goals[at].name or f"objective{at + 1}"
            goals[at].maximize = goals[at].maximize if o.maximize is None else o.maximize
    # The model's own objectives are there to be named, or to be the default.
    model.goals = [*goals.values(), *(model.goals if len(goals) < len(objectives) or not objectives else [])]
    if not model.goals and not objectives:
        raise InputError("the model has no objective; give a list of them")
    model.goals = model.goals or [_mps.Goal("none", _mps.Sum([]), False)]
    for at, goal in enumerate(model.goals):
        goal.name = goal.name or f"objective{at + 1}"
    path.write_text("\n".join(_mps.lines(model)) + "\n", encoding="utf-8")
    if len(goals) == len(objectives):
        return []
    names = dict(zip(goals, _mps.plain_names(goal.name for goal in goals.values()), strict=True))
    return [replace(o, what=names.get(at, o.what)) for at, o in enumerate(objectives)]
