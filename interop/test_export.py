"""Exported scheduling models, starts and solutions, in the real solvers."""

import csv
import itertools
import json
import os
import re
from pathlib import Path

import cplex
import gurobipy
import pytest
from other_solvers import READERS, SOLVERS, Job, run, with_highs

FORMULATIONS = ["compact", "thesis", "avalos-rosales", "vallada-ruiz"]

INSTANCE = {
    "name": "paint\nEnd",
    "processing": [[20, 25, 9.5, 14], [11, None, 17, 30]],
    "setup": [
        [[0, 1, 8, 3], [4, 0, 2, 9], [7, 6, 0, 1], [2, 5, 3, 0]],
        [[0, 4, 6, 2], [1, 0, 3, 3], [9, 2, 0, 5], [4, 4, 1, 0]],
    ],
    "initial_setup": [[2, 7, 1, 0], [3, 2, 4, 1]],
    "power": [118, 179],
    "modes": [{"speed": 1.2, "power": 1.5}, {"speed": 0.8, "power": 0.6}],
    "jobs": ["<script>", "=1+1", 'Peça 3, "A"', "End"],
}


def enumerate_front(d):
    """Return the front of a two-machine instance by trying every schedule."""
    points = set()
    jobs = range(len(d["jobs"]))
    for order, cut, modes in itertools.product(
        itertools.permutations(jobs), range(len(jobs) + 1), itertools.product(d["modes"], repeat=len(jobs))
    ):
        if any(d["processing"][1][k] is None for k in order[cut:]):
            continue
        loads, energy = [0, 0], 0
        for i, part in enumerate((order[:cut], order[cut:])):
            for j, k in itertools.pairwise((None, *part)):
                minutes = d["processing"][i][k] / modes[k]["speed"]
                loads[i] += minutes + (d["initial_setup"][i][k] if j is None else d["setup"][i][j][k])
                energy += minutes * modes[k]["power"] * d["power"][i] / 60
        points.add((round(max(loads), 6), round(energy, 6)))
    front = []
    for p in sorted(points):
        if not front or p[1] < front[-1][1]:
            front.append(p)
    return front


FRONT = enumerate_front(INSTANCE)
MIDDLE = FRONT[len(FRONT) // 2]


def close(value):
    return pytest.approx(value, abs=1e-3)


@pytest.fixture
def instance(tmp_path):
    path = tmp_path / "paint.json"
    path.write_text(json.dumps(INSTANCE))
    return path


@pytest.fixture
def export(greenfront, instance):
    def export(name, *flags):
        run(greenfront, "export", instance, "-o", instance.with_name(name), *flags)
        return instance.with_name(name)

    return export


@pytest.fixture
def check(greenfront, instance):
    def check(path):
        result = json.loads(run(greenfront, "check", instance, path, "--format", "json"))
        assert not result["complete"] and not any(p["proven"] for p in result["points"])
        return [(p["makespan"], p["energy"]) for p in result["points"]]

    return check


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(("solver", "ext"), READERS)
def test_every_solver_reaches_the_optimum(export, solver, ext, formulation):
    model = export(f"model.{ext}", "--formulation", formulation)
    assert SOLVERS[solver](Job(model)).objectives == close([FRONT[0][0]])


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(("solver", "ext"), READERS)
def test_every_solver_reaches_the_reference_optimum(greenfront, tmp_path, solver, ext, formulation):
    if "DATA" not in os.environ:
        pytest.skip("DATA does not name the reference data")
    stem = Path(os.environ["DATA"], "fronts", "green_6_2_3_S49_1")
    fastest = list(csv.reader(stem.with_suffix(".front.csv").read_text().splitlines()))[1]
    model = tmp_path / f"model.{ext}"
    run(greenfront, "export", stem.with_suffix(".json"), "-o", model, "--formulation", formulation)
    assert SOLVERS[solver](Job(model)).objectives == close([float(fastest[0])])


@pytest.mark.parametrize("formulation", FORMULATIONS[:2])
@pytest.mark.parametrize(("solver", "ext"), READERS)
def test_energy_under_a_cap(export, solver, ext, formulation):
    flags = ["--formulation", formulation, "--objective", "energy", "--max-makespan", str(MIDDLE[0])]
    assert SOLVERS[solver](Job(export(f"model.{ext}", *flags))).objectives == close([MIDDLE[1]])


@pytest.mark.parametrize("formulation", FORMULATIONS[:2])
@pytest.mark.parametrize("ext", ["lp", "mps", "lp.gz", "mps.gz"])
@pytest.mark.parametrize("solver", ["gurobi", "cplex"])
def test_two_objectives(export, check, solver, ext, formulation):
    model = export(f"model.{ext}", "--formulation", formulation, "--objective", "both")
    solution = model.with_name("answer.sol")
    assert SOLVERS[solver](Job(model, solution=solution)).objectives == close(list(FRONT[0]))
    assert check(solution) == [close(FRONT[0])]


STARTS = {
    "gurobi": ("start.mst", r"Loaded user MIP start with objective (\S+)"),
    "cplex": ("start.mst", r"defined initial solution with objective (\d+\.\d+)"),
    # The best solution in the first line of its table, before any search.
    "highs": ("start.sol", r"(?s)feasibility of MIP solution[^\n]*: feasible.*?\n +0 +0 +0 +0.00% +\S+ +(\S+)"),
    "cbc": ("start.cbc", r"MIPStart provided solution with cost (\S+)"),
}


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("ext", ["lp", "mps"])
@pytest.mark.parametrize("solver", STARTS)
def test_start_is_accepted_and_solution_comes_back(export, check, tmp_path, solver, ext, formulation):
    name, accepted = STARTS[solver]
    start, solution = tmp_path / name, tmp_path / "answer.sol"
    model = export(f"model.{ext}", "--formulation", formulation, "--start", start, "--start-for", solver)
    log = SOLVERS[solver](Job(model, start, solution)).log
    said = re.search(accepted, log)
    assert said, log
    assert float(said[1]) == close(check(start)[0][0])
    assert check(solution)[0][0] == close(FRONT[0][0])


@pytest.mark.parametrize("layout", ["gurobi-json", "highs-pretty", "highs-sparse"])
def test_other_solution_layouts(export, check, tmp_path, layout):
    job = Job(export("model.lp", "--objective", "energy"), solution=tmp_path / "answer.json")
    if layout == "gurobi-json":
        SOLVERS["gurobi"](job)
    else:
        with_highs(job, style=1 if layout == "highs-pretty" else 4)
    assert check(job.solution)[0][1] == close(FRONT[-1][1])


def test_gurobi_json_with_two_objectives(export, check, tmp_path):
    job = Job(export("model.lp", "--objective", "both"), solution=tmp_path / "answer.json")
    SOLVERS["gurobi"](job)
    assert check(job.solution) == [close(FRONT[0])]


def gurobi_pool(model, path):
    params = {"OutputFlag": 0, "MIPGap": 0, "JSONSolDetail": 1, "PoolSearchMode": 2, "PoolSolutions": 20}
    with gurobipy.Env(params=params) as env, gurobipy.read(str(model), env) as m:
        m.optimize()
        m.write(str(path))
        return m.SolCount


def cplex_pool(model, path):
    with cplex.Cplex(str(model)) as c:
        c.parameters.mip.tolerances.mipgap.set(0)
        c.solve()
        c.populate_solution_pool()
        c.solution.pool.write(str(path))
        return path.read_text().count("<CPLEXSolution ")


@pytest.mark.parametrize(("pool", "name"), [(gurobi_pool, "pool.json"), (cplex_pool, "pool.sol")])
def test_every_solution_of_a_pool_is_checked(greenfront, instance, export, tmp_path, pool, name):
    count = pool(export("model.lp"), tmp_path / name)
    result = json.loads(run(greenfront, "check", instance, tmp_path / name, "--format", "json"))
    assert result["points"][0]["makespan"] == close(FRONT[0][0])
    assert f"{count - len(result['points'])} of {count} schedules" in " ".join(result["notes"])


@pytest.mark.parametrize("method", [["epsilon", "--points", "4"], ["smartpool", "--weights", "4"]], ids=lambda m: m[0])
@pytest.mark.parametrize("solver", STARTS)
def test_solved_subproblems_become_a_front(greenfront, instance, check, tmp_path, solver, method):
    folder = tmp_path / "models"
    run(greenfront, "export", instance, "--subproblems", folder, "--method", *method)
    subproblems = json.loads((folder / "manifest.json").read_text())["subproblems"]
    assert len(subproblems) == 4
    for sub in subproblems:
        answer = SOLVERS[solver](Job(folder / sub["model"], solution=folder / f"{sub['name']}.sol"))
        w = sub["objective"]
        within = [p for p in FRONT if p[0] <= sub.get("max_makespan", p[0]) and p[1] <= sub.get("max_energy", p[1])]
        best = min(w["makespan"] * p[0] + w["energy"] * p[1] + w.get("constant", 0) for p in within)
        assert answer.objectives == close([best])
    points = check(folder)
    assert len(points) > 1
    assert (points[0][0], points[-1][1]) == close((FRONT[0][0], FRONT[-1][1]))
