"""The ways in which a caller may state objectives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ._command import InputError

Objectives = Sequence[Any] | Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Objective:
    """An expression of the model's library, or the name of an objective, a row or a variable.

    A sense of None is that of the objective itself, or for an expression that of its model.
    """

    what: Any
    maximize: bool | None = None
    name: str | None = None


def minimize(what: Any, name: str | None = None) -> Objective:
    """Return an objective to minimise, with the name that results give it."""
    return Objective(what, False, name)


def maximize(what: Any, name: str | None = None) -> Objective:
    """Return an objective to maximise, with the name that results give it."""
    return Objective(what, True, name)


def listed(objectives: Objectives | None) -> list[Objective]:
    if objectives is None:
        return []
    if isinstance(objectives, Mapping):
        return [replace(objective_of(item), name=name) for name, item in objectives.items()]
    if isinstance(objectives, list | tuple):
        return [objective_of(item) for item in objectives]
    return [objective_of(objectives)]


def objective_of(item: Any) -> Objective:
    if isinstance(item, Objective):
        return item
    if not isinstance(item, tuple):
        return Objective(item)
    sense = item[-1].lower() if len(item) == 2 and isinstance(item[-1], str) else ""
    if sense not in ("min", "minimize", "minimise", "max", "maximize", "maximise"):
        raise InputError('an objective that is a tuple must be (expression, "min") or (expression, "max")')
    return Objective(item[0], sense.startswith("max"))


def flag_of(objectives: list[Objective]) -> str:
    """Return objectives that are all names as --objectives takes them."""
    senses = {None: "", False: "min:", True: "max:"}
    if not all(isinstance(o.what, str) for o in objectives):
        raise InputError("an objective that is an expression needs its PuLP, Pyomo or gurobipy model")
    return ",".join(senses[o.maximize] + o.what for o in objectives)
