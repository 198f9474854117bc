"""Read a model of PuLP, Pyomo or gurobipy, without changing it. Each library is imported only when it is met."""

import math
import numbers
from abc import ABC, abstractmethod
from typing import Any

from ._command import InputError
from ._mps import Goal, LinearModel, Row, Sum, Variable


class Reader(ABC):
    """A reader holds the model's variables and rows, and its own objectives as its goals."""

    model: LinearModel

    @abstractmethod
    def goal_of(self, expression: Any) -> Goal:
        """Return an expression as an objective, with its own name or none, and its own sense or the model's."""


def reader_of(source: object) -> Reader | None:
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    for library, reader in (("pulp", PulpReader), ("pyomo", PyomoReader), ("gurobipy", GurobiReader)):
        if library in libraries:
            return reader(source)
    return None


def not_linear(what: str) -> InputError:
    return InputError(f"{what}; the model must be a plain mixed-integer linear program")


def bounded(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


class PulpReader(Reader):
    def __init__(self, problem: Any) -> None:
        import pulp

        if not isinstance(problem, pulp.LpProblem):
            raise InputError(f"a {type(problem).__name__} is no model; give the LpProblem")
        if problem.sos1 or problem.sos2:
            raise not_linear("the model has special ordered sets")
        self.model, self.maximize = LinearModel(problem.name), problem.sense == pulp.LpMaximize
        self.index: dict[int, int] = {}
        # PuLP's dictionary of constraints has become a method that lists them.
        rows = problem.constraints() if callable(problem.constraints) else problem.constraints.values()
        for at, row in enumerate(rows, 1):
            side = -row.constant
            lower, upper = bounded(side if row.sense >= 0 else None, side if row.sense <= 0 else None)
            self.model.rows.append(Row(row.name or f"_C{at}", self.terms_of(row), lower, upper))
        if problem.objective is not None:
            self.model.goals.append(self.goal_of(problem.objective))

    def terms_of(self, expression: Any) -> list[tuple[int, float]]:
        for v in expression.keys():  # noqa: SIM118 (a constraint is no dictionary)
            if id(v) not in self.index:
                self.index[id(v)] = len(self.index)
                self.model.variables.append(Variable(v.name, *bounded(v.lowBound, v.upBound), v.cat != "Continuous"))
        return [(self.index[id(v)], coefficient) for v, coefficient in expression.items()]

    def goal_of(self, expression: Any) -> Goal:
        import pulp

        if isinstance(expression, pulp.LpConstraint) or not isinstance(
            expression, pulp.LpAffineExpression | pulp.LpVariable | numbers.Real
        ):
            raise InputError(f"a {type(expression).__name__} is no expression of PuLP")
        linear = pulp.LpAffineExpression(expression)
        return Goal(getattr(expression, "name", "") or "", Sum(self.terms_of(linear), linear.constant), self.maximize)


class PyomoReader(Reader):
    def __init__(self, block: Any) -> None:
        import pyomo.environ as pyo

        if not isinstance(block, pyo.Model) or not block.is_constructed():
            raise InputError(f"a {type(block).__name__} is no concrete model of Pyomo")
        linear = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix}
        for kind in block.collect_ctypes(active=True) - linear - {pyo.Set, pyo.SetOf, pyo.RangeSet}:
            if kind not in (pyo.BuildAction, pyo.BuildCheck):
                raise not_linear(f"the model has a {kind.__name__}")
        self.block, self.model = block, LinearModel(block.name)
        self.index: dict[int, int] = {}
        for row in block.component_data_objects(pyo.Constraint, active=True):
            body = self.sum_of(row.body, f"the constraint {row.name}")
            lower, upper = bounded(row.lb, row.ub)
            self.model.rows.append(Row(row.name, body.terms, lower - body.constant, upper - body.constant))
        # A list of objectives is often deactivated for another tool's sake.
        active = list(block.component_data_objects(pyo.Objective, active=True))
        self.model.goals = [self.goal_of(o) for o in active or block.component_data_objects(pyo.Objective)]

    def sum_of(self, expression: Any, what: str) -> Sum:
        from pyomo.repn import generate_standard_repn

        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise not_linear(f"{what} is not linear")
        for v in form.linear_vars:
            if id(v) in self.index:
                continue
            if not v.is_integer() and not v.is_continuous():
                raise not_linear(f"the domain of {v.name} is neither whole numbers nor an interval")
            if v.model() is not self.block:
                raise InputError(f"the variable {v.name} is of another model")
            self.index[id(v)] = len(self.index)
            self.model.variables.append(Variable(v.name, *bounded(v.lb, v.ub), v.is_integer()))
        terms = [(self.index[id(v)], c) for v, c in zip(form.linear_vars, form.linear_coefs, strict=True)]
        return Sum(terms, form.constant)

    def goal_of(self, expression: Any) -> Goal:
        import pyomo.environ as pyo
        from pyomo.core.expr.numvalue import NumericValue

        if not isinstance(expression, NumericValue | numbers.Real):
            raise InputError(f"a {type(expression).__name__} is no single expression of Pyomo")
        kind = getattr(expression, "ctype", None)
        name = getattr(expression, "name", "") if kind else ""
        maximize = kind is pyo.Objective and getattr(expression, "sense", None) == pyo.maximize
        return Goal(name, self.sum_of(expression, f"the objective {name}".strip()), maximize)


class GurobiReader(Reader):
    def __init__(self, source: Any) -> None:
        import gurobipy

        if not isinstance(source, gurobipy.Model):
            raise InputError(f"a {type(source).__name__} is no model; give the Model")
        source.update()
        if source.NumQConstrs or source.NumSOS or source.NumGenConstrs or source.NumPWLObjVars:
            raise not_linear("the model has quadratic, general or piecewise-linear parts, or special ordered sets")
        self.variables, self.maximize = source.getVars(), source.ModelSense < 0
        self.model = LinearModel(source.ModelName or "model")
        for v in self.variables:
            if v.VType not in "CIB":
                raise not_linear(f"the variable {v.VarName} is semi-continuous")
            lower, upper = (max(0, v.LB), min(1, v.UB)) if v.VType == "B" else (v.LB, v.UB)
            self.model.variables.append(Variable(v.VarName, lower, upper, v.VType != "C"))
        for row in source.getConstrs():
            lower, upper = bounded(None if row.Sense == "<" else row.RHS, None if row.Sense == ">" else row.RHS)
            self.model.rows.append(Row(row.ConstrName, self.goal_of(source.getRow(row)).sum.terms, lower, upper))
        self.model.goals = self.own_goals(source) if source.IsMultiObj else [self.goal_of(source.getObjective())]

    def own_goals(self, source: Any) -> list[Goal]:
        goals, selected = [], source.Params.ObjNumber
        for at in range(source.NumObj):
            source.Params.ObjNumber = at
            own = self.goal_of(source.getObjective(at)).sum
            goals.append(Goal(source.ObjNName, own, self.maximize != (source.ObjNWeight < 0)))
        source.Params.ObjNumber = selected
        return goals

    def goal_of(self, expression: Any) -> Goal:
        import gurobipy

        if isinstance(expression, gurobipy.MVar | gurobipy.MLinExpr) and expression.size == 1:
            expression = expression.item()
        if isinstance(expression, gurobipy.QuadExpr) and expression.size() == 0:
            expression = expression.getLinExpr()
        if not isinstance(expression, gurobipy.LinExpr | gurobipy.Var | numbers.Real):
            raise not_linear(f"an objective is a {type(expression).__name__}")
        linear: Any = gurobipy.LinExpr() + expression
        terms = []
        for at in range(linear.size()):
            v = linear.getVar(at)
            if not 0 <= v.index < len(self.variables) or not v.sameAs(self.variables[v.index]):
                raise InputError("an objective has a variable of another model")
            terms.append((v.index, linear.getCoeff(at)))
        name = expression.VarName if isinstance(expression, gurobipy.Var) else ""
        return Goal(name, Sum(terms, linear.getConstant()), self.maximize)
