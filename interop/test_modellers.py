"""What modelling libraries write reads back to their own optimum, whatever the names."""

import json
import math
import random
import subprocess

import gurobipy
import pytest
from docplex.mp.model import Model as DocplexModel
from modellers import MODELLERS, Item, Problem
from other_solvers import SOLVERS, Job, run

SPACED = ["two words", "a long name with 4 spaces", "y(a, b)"]
MARKED = [
    *["ship_A-P", "A->B", "7-8", "-minus", "c+d", "f*g", "h^2", "i/j", "k<=l", "m=1", "n:o", "p\\q", "r;", "s#t"],
    *["x[1,2]", "z[a-b]", "w(a-b)", "[box]", "(round)", "{curly}", "u,v", "$cash", "*star", "it's"],
    *["2nd", "3_x", ".5x", "e1", "E-24", "1e5x", "2E", "e", "nan", "inf", "Infinity", "Peça", "größe", "日本"],
]
KEYWORDS = [
    *["end", "End", "bin", "gen", "int", "st", "min", "Max", "free", "bounds", "Bounds", "binary", "General"],
    *["semi", "sos", "subject", "to", "weight", "RHS", "NAME", "ROWS", "MARKER", "ENDATA"],
]

# The bounds and whether it is an integer. Each cost drives a variable to a bound or to its row.
KINDS = [(0, math.inf, False), (0, 1, True), (0, math.inf, True), (-math.inf, -2, False), (-3, 2, True)]


def problem(names, seed):
    rng = random.Random(seed)
    items = []
    for name in rng.sample(names, len(names)):
        lower, upper, integer = rng.choice(KINDS)
        cost = rng.choice([-1, -2, -7.5, *([1] if lower > -math.inf else [])])
        items.append(Item(name, lower, upper, integer, cost, size=rng.choice([1, 2]), room=rng.choice([1.5, 4.5, 8])))
    return Problem(items, constant=12.5)


@pytest.mark.filterwarnings("ignore:The name .* has illegal characters")
@pytest.mark.parametrize("ext", ["lp", "mps"])
@pytest.mark.parametrize("modeller", MODELLERS)
def test_awkward_names(rewrite, tmp_path, modeller, ext):
    # One name with a space makes Gurobi replace every name in an MPS file.
    for seed, names in enumerate([SPACED + MARKED + KEYWORDS, *[MARKED + KEYWORDS, KEYWORDS] * 3]):
        theirs = tmp_path / f"theirs{seed}.{ext}"
        optimum = MODELLERS[modeller](problem(names, seed), theirs)
        assert SOLVERS["highs"](Job(rewrite(theirs, "ours.lp"))).objectives == pytest.approx([optimum]), theirs


def van_by_gurobipy(path):
    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.Model("van", env) as m:
        a, b = (m.addVar(vtype="B", name=name) for name in ("tent-2", "2nd[a,b]"))
        m.addConstr(a + b <= 1)
        m.ModelSense = gurobipy.GRB.MAXIMIZE
        m.setObjectiveN(9 * a + 2 * b + 10, 0, priority=2, name="value-added")
        m.setObjectiveN(a + 5 * b + 20, 1, priority=1, name="reach")
        m.write(str(path))


def van_by_docplex(path):
    with DocplexModel("van") as m:
        a, b = m.binary_var("tent-2"), m.binary_var("2nd[a,b]")
        m.add_constraint(a + b <= 1)
        objectives = [9 * a + 2 * b + 10, a + 5 * b + 20]
        m.set_multi_objective("max", objectives, priorities=[2, 1], names=["max value - cost", "bin 2"])
        (m.export_as_lp if path.suffix == ".lp" else m.export_as_mps)(str(path))


@pytest.mark.parametrize(("write", "ext"), [(van_by_gurobipy, "lp"), (van_by_gurobipy, "mps"), (van_by_docplex, "lp")])
def test_two_objectives(greenfront, tmp_path, write, ext):
    write(tmp_path / f"van.{ext}")
    result = json.loads(run(greenfront, "front", tmp_path / f"van.{ext}", "--points", "all", "--format", "json"))
    assert [p["objectives"] for p in result["points"]] == [[12, 25], [19, 21]]
    assert result["complete"]


def test_cplex_hides_the_sense_in_mps(greenfront, tmp_path):
    van_by_docplex(tmp_path / "van.mps")
    done = subprocess.run([greenfront, "front", tmp_path / "van.mps"], capture_output=True, text=True, check=True)
    assert "CPLEX has negated only the first" in done.stderr
