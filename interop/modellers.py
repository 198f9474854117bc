"""State one model in each modelling library, which writes it and solves it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import gurobipy
import pulp
import pyomo.environ as pyomo
from docplex.mp.model import Model as DocplexModel


@dataclass(frozen=True)
class Item:
    """A variable, with a row of the same name: size * variable + shared <= room."""

    name: str
    lower: float
    upper: float
    integer: bool
    cost: float
    size: float
    room: float

    @property
    def binary(self) -> bool:
        return self.integer and (self.lower, self.upper) == (0, 1)


@dataclass(frozen=True)
class Problem:
    """Minimise the items' costs plus a constant. The variable "shared" is at least 1."""

    items: list[Item]
    constant: float


def finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None


def by_gurobipy(problem: Problem, path: Path) -> float:
    with gurobipy.Env(params={"OutputFlag": 0, "MIPGap": 0}) as env, gurobipy.Model("a model", env) as m:
        kinds = ["B" if i.binary else "I" if i.integer else "C" for i in problem.items]
        xs = [m.addVar(i.lower, i.upper, i.cost, kind, i.name) for i, kind in zip(problem.items, kinds, strict=True)]
        shared = m.addVar(name="shared")
        m.addRange(gurobipy.LinExpr(shared), 1, 9, "a range")
        for at, (i, x) in enumerate(zip(problem.items, xs, strict=True)):
            m.addConstr(i.size * x + shared <= i.room, i.name).Lazy = at % 4
        m.ObjCon = problem.constant
        m.optimize()
        m.write(str(path))
        return m.ObjVal


def by_docplex(problem: Problem, path: Path) -> float:
    with DocplexModel("a model") as m:
        xs = []
        for i in problem.items:
            add = m.integer_var if i.integer else m.continuous_var
            lower, upper = max(i.lower, -m.infinity), min(i.upper, m.infinity)
            xs.append(m.binary_var(i.name) if i.binary else add(lower, upper, i.name))
        shared = m.continuous_var(name="shared")
        m.add_range(1, shared, 9, "a range")
        for i, x in zip(problem.items, xs, strict=True):
            m.add_constraint(i.size * x + shared <= i.room, i.name)
        m.minimize(m.dot(xs, [i.cost for i in problem.items]) + problem.constant)
        m.parameters.mip.tolerances.mipgap = 0
        (m.export_as_lp if path.suffix == ".lp" else m.export_as_mps)(str(path))
        return float(m.solve().objective_value)


def by_pulp(problem: Problem, path: Path) -> float:
    """PuLP leaves the constant out of its files, so it is left out here."""
    m = pulp.LpProblem("a_model")
    xs = [
        m.add_variable(i.name, finite(i.lower), finite(i.upper), "Integer" if i.integer else "Continuous")
        for i in problem.items
    ]
    shared = m.add_variable("shared", 1)
    m += pulp.lpDot([i.cost for i in problem.items], xs), "total cost"
    for i, x in zip(problem.items, xs, strict=True):
        m += i.size * x + shared <= i.room, i.name
    (m.writeLP if path.suffix == ".lp" else m.writeMPS)(str(path))
    assert m.solve(pulp.HiGHS(msg=False, gapRel=0, threads=1)) == pulp.LpStatusOptimal
    return float(m.objective.value())


def by_pyomo(problem: Problem, path: Path) -> float:
    m = pyomo.ConcreteModel("a model")
    m.shared = pyomo.Var()
    m.a_range = pyomo.Constraint(expr=(1, m.shared, 9))
    cost = problem.constant
    for i in problem.items:
        domain = pyomo.Binary if i.binary else pyomo.Integers if i.integer else pyomo.Reals
        x = pyomo.Var(domain=domain, bounds=(finite(i.lower), finite(i.upper)))
        m.add_component(i.name, x)
        m.add_component(i.name + " row", pyomo.Constraint(expr=i.size * x + m.shared <= i.room))
        cost += i.cost * x
    m.total = pyomo.Objective(expr=cost)
    m.write(str(path), io_options={"symbolic_solver_labels": True})
    pyomo.assert_optimal_termination(pyomo.SolverFactory("glpk").solve(m))
    return float(pyomo.value(m.total))


MODELLERS: dict[str, Callable[[Problem, Path], float]] = {
    "gurobipy": by_gurobipy,
    "docplex": by_docplex,
    "pulp": by_pulp,
    "pyomo": by_pyomo,
}
