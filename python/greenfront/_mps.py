"""A linear model as plain data, and its MPS file.

Each library has a writer of its own, but most write one objective, and they differ in what they lose.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ._command import InputError


@dataclass
class Variable:
    name: str
    lower: float
    upper: float
    integer: bool


@dataclass
class Sum:
    """Terms by the index of their variable, and a constant."""

    terms: list[tuple[int, float]]
    constant: float = 0


@dataclass
class Row:
    name: str
    terms: list[tuple[int, float]]
    lower: float
    upper: float


@dataclass
class Goal:
    name: str
    sum: Sum
    maximize: bool


@dataclass
class LinearModel:
    name: str
    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    goals: list[Goal] = field(default_factory=list)


def plain_names(names: Iterable[str]) -> list[str]:
    """Return each name as one field of MPS, and unlike the others."""
    taken: dict[str, None] = {}
    for name in names:
        plain = re.sub(r"[\s\x00-\x1f]|^[*$']|^$", "_", name)
        while plain in taken:
            plain += f"_{len(taken)}"
        taken[plain] = None
    return list(taken)


def number(value: float) -> str:
    if math.isnan(value):
        raise InputError("the model has a number that is NaN")
    return repr(float(value))


def sides(row: Row) -> list[tuple[str, float]]:
    """Return the kind and the right side of each MPS row that stands for a row."""
    if row.lower == row.upper:
        return [("E", row.lower)]
    return [(kind, side) for kind, side in (("G", row.lower), ("L", row.upper)) if math.isfinite(side)]


def lines(model: LinearModel) -> Iterator[str]:
    """Yield the file. Its goals have the first of its rows' plain names, in their order."""
    rows = [("N", goal.name, goal.sum.terms, -goal.sum.constant) for goal in model.goals]
    rows += [(kind, row.name, row.terms, side) for row in model.rows for kind, side in sides(row)]
    row_names = plain_names(name for _, name, _, _ in rows)
    entries: defaultdict[int, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    yield f"NAME {plain_names([model.name])[0]}"
    yield "ROWS"
    for at, ((kind, _, terms, _), name) in enumerate(zip(rows, row_names, strict=True)):
        # An objective's priority, weight and tolerances. A weight of -1 maximises.
        rest = f" {len(model.goals) - at} {-1 if model.goals[at].maximize else 1} 0 0" if kind == "N" else ""
        yield f" {kind} {name}{rest}"
        for index, coefficient in terms:
            entries[index][name] += coefficient
    yield "COLUMNS"
    names = plain_names(v.name for v in model.variables)
    for index, (v, name) in enumerate(zip(model.variables, names, strict=True)):
        own = [f" {name} {row} {number(value)}" for row, value in (entries[index] or {row_names[0]: 0.0}).items()]
        yield from [" M 'MARKER' 'INTORG'", *own, " M 'MARKER' 'INTEND'"] if v.integer else own
    yield "RHS"
    yield from (f" RHS {name} {number(row[3])}" for row, name in zip(rows, row_names, strict=True) if row[3])
    yield "BOUNDS"
    for v, name in zip(model.variables, names, strict=True):
        yield f" MI BND {name}" if v.lower == -math.inf else f" LO BND {name} {number(v.lower)}"
        yield f" PL BND {name}" if v.upper == math.inf else f" UP BND {name} {number(v.upper)}"
    yield "ENDATA"
