"""The same model in each library gives the front that enumeration does."""

import itertools
import random

import gurobipy
import pulp
import pyomo.environ as pyo
import pytest

import greenfront

NAMES = ["a b", "x[1,2]", "$cash", "*star", "RHS", "Łódź"]


def numbers(seed):
    rng = random.Random(seed)
    return [[rng.randint(-300, 900) / 100 for _ in NAMES] for _ in range(4)]


def total(coefficients, xs):
    return sum(c * x for c, x in zip(coefficients, xs, strict=True))


def enumerated(seed):
    """Return the front of max, min and max, with a constant of 7 in the second."""
    weight, *sums = numbers(seed)
    points = {
        tuple(round(total(c, xs), 6) for c in sums)
        for xs in itertools.product(range(-1, 2), repeat=len(NAMES))
        if 1 <= round(total(weight, xs), 6) + 2 <= 6
    }
    return sorted(
        (p[0], round(p[1] + 7, 6), p[2])
        for p in points
        if not any(q != p and q[0] >= p[0] and q[1] <= p[1] and q[2] >= p[2] for q in points)
    )


def in_pulp(weight):
    model = pulp.LpProblem("a_model")
    xs = [model.add_variable(name, -1, 1, "Integer") for name in NAMES]
    model += total(weight, xs) + 2 >= 1
    model += total(weight, xs) + 2 <= 6, "room"
    return model, xs, [x.name for x in xs]


def in_pyomo(weight):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(NAMES, within=pyo.Integers, bounds=(-1, 1))
    model.two = pyo.Var(initialize=2)
    model.two.fix()
    xs = list(model.x.values())
    model.room = pyo.Constraint(expr=(1, total(weight, xs) + model.two, 6))
    return model, xs, [x.name for x in xs]


def in_gurobipy(weight):
    model = gurobipy.Model("a model", gurobipy.Env(params={"OutputFlag": 0}))
    xs = [model.addVar(-1, 1, vtype="I", name=name) for name in NAMES]
    model.addRange(total(weight, xs), -1, 4, "room")
    return model, xs, NAMES


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("build", [in_pulp, in_pyomo, in_gurobipy])
def test_front_equals_enumeration(build, seed):
    weight, first, second, third = numbers(seed)
    model, xs, names = build(weight)
    objectives = {
        "gain": greenfront.maximize(total(first, xs)),
        "loss": total(second, xs) + 7,
        "other": (total(third, xs), "max"),
    }
    result = greenfront.front(model, objectives, points="all")
    table = result.to_frame()
    assert list(table.columns) == ["gain", "loss", "other", "proven"]
    assert list(table[["gain", "loss", "other"]].round(6).itertuples(index=False, name=None)) == enumerated(seed)
    assert result.complete and result.proven
    assert (result.variables()[names] @ first).tolist() == pytest.approx(table["gain"].tolist())


def test_a_model_is_not_changed_and_has_names_of_its_own():
    model = pulp.LpProblem("mix", pulp.LpMaximize)
    x, y = model.add_variable("x", 0, 4), model.add_variable("y", 0, 3)
    model += 3 * x + y + 1, "profit"
    model += x + y <= 5, "hours"
    before = str(model)
    assert greenfront.solve(model).to_frame().iloc[0].tolist() == [14, True]
    corners = greenfront.front(model, ["profit", greenfront.maximize("y")])
    assert corners.to_frame()[["profit", "y"]].values.tolist() == [[10, 3], [14, 1]]
    assert corners.data["segments"] and str(model) == before
    assert greenfront.solve(model, [y, "min:hours"]).variables().loc[1].to_dict() == {"x": 0, "y": 3}


def test_own_objectives_of_pyomo_and_gurobipy():
    block = pyo.ConcreteModel()
    block.x = pyo.Var(within=pyo.Integers, bounds=(0, 2))
    block.more = pyo.Objective(expr=block.x, sense=pyo.maximize)
    block.less = pyo.Objective(expr=2 * block.x)
    model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0}))
    x = model.addVar(0, 2, vtype="I")
    model.setObjectiveN(x, 0, weight=-1, name="more")
    model.setObjectiveN(2 * x, 1, name="less")
    for source in (block, model):
        table = greenfront.front(source, points="all").to_frame()
        assert table[["more", "less"]].values.tolist() == [[0, 0], [1, 2], [2, 4]]


def test_what_is_not_linear_is_refused():
    block, other = pyo.ConcreteModel(), pyo.ConcreteModel()
    block.x, other.x = pyo.Var(bounds=(0, 2)), pyo.Var()
    with pytest.raises(greenfront.InputError, match="the objective is not linear"):
        greenfront.front(block, [block.x, block.x**2])
    with pytest.raises(greenfront.InputError, match="of another model"):
        greenfront.front(block, [block.x, other.x])
    with pytest.raises(greenfront.InputError, match="has no objective"):
        greenfront.front(block)
    model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0}))
    x, y = model.addVar(), model.addVar()
    with pytest.raises(greenfront.InputError, match="QuadExpr"):
        greenfront.front(model, [x, x * y])
    model.addGenConstrAbs(x, y)
    with pytest.raises(greenfront.InputError, match="general"):
        greenfront.front(model, [x, y])


def test_errors_are_exceptions():
    model = pulp.LpProblem("none")
    x, y = model.add_variable("x", 0, cat="Integer"), model.add_variable("y", 0, 1, "Integer")
    with pytest.raises(greenfront.InputError, match="unbounded"):
        greenfront.front(model, [-x, y])
    with pytest.raises(greenfront.InputError, match="unknown flag: --colour"):
        greenfront.front(model, [x, y], colour="red")
    model += y >= 2
    with pytest.raises(greenfront.InfeasibleError, match="^model.mps: .* no solution"):
        greenfront.front(model, [x, y])
