"""Time complete knapsack fronts by greenfront and by pyaugmecon, both with HiGHS, at equal cores.

pyaugmecon is set up for an exact front: a gap of zero, a grid step of one, all
of its shortcuts on, and no workbook. Its grid size is given to it from the
published front, and its time leaves out Python's start and the model's
building. It needs the packages in requirements-augmecon.txt.
"""

import argparse
import contextlib
import csv
import io
import json
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon

Front = set[tuple[int, int]]


def exact_highs(**_: Any) -> Any:
    """Return HiGHS without the keywords and options that pyaugmecon passes for Gurobi."""
    solver = pyo.SolverFactory("appsi_highs")

    class Adapter:
        options: dict[str, float] = {}

        def solve(self, model: Any) -> Any:
            result = solver.solve(model, load_solutions=False, options={"mip_rel_gap": 0.0, "threads": 1})
            if result.solver.termination_condition == pyo.TerminationCondition.optimal:
                solver.load_vars()
            return result

    return Adapter()


def knapsack(path: Path) -> Any:
    """Build the model of an LP file that maximises two sums of binaries within one capacity."""
    found = re.search(r"RelTol=0(.*?)\w+:.*?RelTol=0(.*?)Subject To(.*?)<= *(\d+)\s+Bin", path.read_text(), re.S)
    if not found:
        sys.exit(f"{path} is not a knapsack with two objectives and one row")
    sums = [{x: int(c) for c, x in re.findall(r"(\d+) (x\d+)", found[i])} for i in (1, 2, 3)]
    m = pyo.ConcreteModel()
    m.x = pyo.Var(list(sums[2]), within=pyo.Binary)
    first, second, weight = (sum(c * m.x[x] for x, c in terms.items()) for terms in sums)
    m.capacity = pyo.Constraint(expr=weight <= int(found[4]))
    m.obj_list = pyo.ObjectiveList()
    for objective in (first, second):
        m.obj_list.add(expr=objective, sense=pyo.maximize).deactivate()
    return m


def by_pyaugmecon(path: Path, threads: int, published: Front) -> tuple[float, Front]:
    model, second = knapsack(path), [p[1] for p in published]
    options = {
        "name": "knapsack",
        "grid_points": max(second) - min(second) + 1,
        "cpu_count": threads,
        "solver_name": "exact_highs",
        "output_excel": False,
        # The default, spread over the range, is below HiGHS's absolute gap. Any weight below 1 is exact.
        "penalty_weight": 0.1,
    }
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()):
        began = time.perf_counter()
        run = PyAugmecon(model, options, {})
        run.solve()
        seconds = time.perf_counter() - began
    return seconds, {(round(a), round(b)) for a, b in run.get_pareto_solutions()}


def by_greenfront(program: str, path: Path, threads: int) -> tuple[float, Front]:
    flags = ["--points", "all", "--solver", "highs", "--threads", str(threads), "--format", "json", "--quiet"]
    began = time.perf_counter()
    done = subprocess.run([program, "front", str(path), *flags], check=True, stdout=subprocess.PIPE)
    seconds = time.perf_counter() - began
    points = (p["objectives"] for p in json.loads(done.stdout)["points"])
    return seconds, {(round(a), round(b)) for a, b in points}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="NAME.lp beside NAME.front.csv; default $DATA/biobjective")
    parser.add_argument("--greenfront", default=os.environ.get("GREENFRONT", "bin/greenfront"))
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    models = args.models or sorted(Path(os.environ.get("DATA", "."), "biobjective").glob("*.lp"))
    if not models:
        parser.error("name the models, or set DATA")
    pyo.SolverFactory.register("exact_highs", doc="HiGHS on one thread, with a gap of zero")(exact_highs)
    multiprocessing.set_start_method("fork", force=True)  # the workers need the solver registered above
    agree = True
    for path in models:
        rows = list(csv.reader(path.with_suffix(".front.csv").read_text().splitlines()))[1:]
        published = {(int(a), int(b)) for a, b in rows}
        runs = {
            "greenfront": by_greenfront(args.greenfront, path, args.threads),
            "pyaugmecon": by_pyaugmecon(path, args.threads, published),
        }
        for name, (seconds, front) in runs.items():
            missing, extra = len(published - front), len(front - published)
            print(f"{path.stem} {name}: {seconds:.2f} s, {len(front)} points, {missing} missing, {extra} extra")
            agree = agree and front == published
        print(f"{path.stem}: {runs['pyaugmecon'][0] / runs['greenfront'][0]:.1f} times as fast", flush=True)
    if not agree:
        sys.exit("a front differs from the published one")


if __name__ == "__main__":
    main()
