"""Time complete knapsack fronts by greenfront and by pyaugmecon, both with HiGHS, at equal cores.

pyaugmecon runs in its exact mode, with a gap of zero and all of its shortcuts on.
It is given the nadir point of the published front, and its time leaves out
Python's start and the model's building. It needs requirements-augmecon.txt.
"""

import argparse
import contextlib
import csv
import json
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyaugmecon import PyAugmecon

Front = set[tuple[int, ...]]


@dataclass
class Run:
    seconds: float
    front: Front
    solves: int


def knapsack(path: Path) -> Any:
    """Build the model of an LP file that maximises sums of binaries within one capacity."""
    found = re.search(r"RelTol=0(.*)Subject To(.*?)<= *(\d+)\s+B", path.read_text(), re.S)
    if not found:
        sys.exit(f"{path} is not a knapsack with one row")
    texts = [*found[1].split("RelTol=0"), found[2]]
    sums = [{x: int(c or 1) for c, x in re.findall(r"(?:(\d+) )?(x\d+)", text)} for text in texts]
    m = pyo.ConcreteModel()
    m.x = pyo.Var(list(sums[-1]), within=pyo.Binary)
    *profits, weight = (sum(c * m.x[x] for x, c in terms.items()) for terms in sums)
    m.capacity = pyo.Constraint(expr=weight <= int(found[3]))
    m.obj_list = pyo.ObjectiveList()
    for profit in profits:
        m.obj_list.add(expr=profit, sense=pyo.maximize).deactivate()
    return m


def by_pyaugmecon(path: Path, threads: int, published: Front) -> Run:
    model = knapsack(path)
    options = {
        "workers": threads,
        "nadir_points": [min(values) for values in zip(*published, strict=True)][1:],
        "solver_options": {"mip_rel_gap": 0.0, "threads": 1},
        # The default, spread over the range, is below HiGHS's absolute gap. Any weight below 1 is exact.
        "penalty_weight": 0.1,
        "write_csv": False,
        "progress_bar": False,
        "log_to_console": False,
    }
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        began = time.perf_counter()
        result = PyAugmecon(model, options).solve()
        seconds = time.perf_counter() - began
    return Run(seconds, {tuple(map(round, point)) for point in result.points}, result.models_solved)


def by_greenfront(program: str, path: Path, threads: int, *more: str) -> Run:
    flags = ["--points", "all", "--solver", "highs", "--threads", str(threads), "--format", "json", "--quiet", *more]
    began = time.perf_counter()
    done = subprocess.run([program, "front", str(path), *flags], check=True, capture_output=True)
    seconds = time.perf_counter() - began
    result = json.loads(done.stdout)
    return Run(seconds, {tuple(map(round, p["objectives"])) for p in result["points"]}, result["run"]["solves"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="NAME.lp beside NAME.front.csv")
    parser.add_argument("--greenfront", default=os.environ.get("GREENFRONT", "bin/greenfront"))
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    multiprocessing.set_start_method("spawn", force=True)
    agree = True
    for path in args.models:
        rows = list(csv.reader(path.with_suffix(".front.csv").read_text().splitlines()))[1:]
        published = {tuple(map(int, row)) for row in rows}
        runs = {
            "pyaugmecon": by_pyaugmecon(path, args.threads, published),
            "greenfront": by_greenfront(args.greenfront, path, args.threads),
            # Asking for the solver's log makes HiGHS answer every subproblem.
            "greenfront, HiGHS alone": by_greenfront(args.greenfront, path, args.threads, "--solver-log"),
        }
        for name, run in runs.items():
            missing, extra = len(published - run.front), len(run.front - published)
            ratio = runs["pyaugmecon"].seconds / run.seconds
            print(
                f"{path.stem} {name}: {run.seconds:.2f} s, {ratio:.1f} times as fast, "
                f"{run.solves / len(run.front):.2f} solves a point, {missing} missing, {extra} extra",
                flush=True,
            )
            agree = agree and run.front == published
    if not agree:
        sys.exit("a front differs from the published one")


if __name__ == "__main__":
    main()
