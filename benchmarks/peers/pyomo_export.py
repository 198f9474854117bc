"""Time `greenfront export` beside Pyomo building and writing the same thesis model.

Each side is a process of its own that reads the instance and writes an LP file.
It needs Linux or macOS, and the packages in requirements.txt.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any


def thesis_model(data: dict[str, Any]) -> Any:
    """Build equations 5.1-5.12 as greenfront does, for a generated instance. Job 0 is the dummy."""
    import pyomo.environ as pyo

    p, s, modes = data["processing"], data["setup"], data["modes"]
    machines, jobs = range(len(p)), range(1, len(p[0]) + 1)
    nodes, speeds = range(len(jobs) + 1), range(len(modes))

    def duration(i: int, k: int, v: int) -> float:
        return float(p[i][k - 1] / modes[v]["speed"])

    def length(i: int, j: int, k: int, v: int) -> float:
        return float(s[i][j - 1][k - 1] if j else 0) + duration(i, k, v)

    def into(i: int, k: int) -> list[tuple[int, int, int, int]]:
        return [(i, j, k, v) for j in nodes if j != k for v in (speeds if k else [0])]

    def out_of(i: int, j: int) -> list[tuple[int, int, int, int]]:
        return [(i, j, k, v) for k in nodes if k != j for v in (speeds if k else [0])]

    def total(arcs: Any) -> Any:
        return pyo.quicksum(m.x[a] for a in arcs)

    slowest = min(speeds, key=lambda v: modes[v]["speed"])
    latest = 1 + math.floor(
        max(sum(max(length(i, j, k, slowest) for j in nodes if j != k) for k in jobs) for i in machines)
    )
    work = [a for i in machines for k in jobs for a in into(i, k)]

    def sequence(_: Any, i: int, j: int, k: int, v: int) -> Any:
        if j == 0:
            return m.C[k] - length(i, j, k, v) * m.x[i, j, k, v] >= 0
        return m.C[k] - m.C[j] - (latest + length(i, j, k, v)) * m.x[i, j, k, v] >= -latest

    def load(_: Any, i: int) -> Any:
        return pyo.quicksum(length(*a) * m.x[a] for k in jobs for a in into(i, k)) == m.O[i]

    m = pyo.ConcreteModel()
    m.x = pyo.Var(work + [a for i in machines for a in into(i, 0)], within=pyo.Binary)
    m.C = pyo.Var(jobs, bounds=(0, latest))
    m.O = pyo.Var(machines, within=pyo.NonNegativeReals)
    m.Cmax = pyo.Var(within=pyo.NonNegativeReals)
    m.TEC = pyo.Var(within=pyo.NonNegativeReals)
    m.makespan = pyo.Objective(expr=m.Cmax)
    m.assign = pyo.Constraint(jobs, rule=lambda _, k: total(a for i in machines for a in into(i, k)) == 1)
    m.successor = pyo.Constraint(jobs, rule=lambda _, j: total(a for i in machines for a in out_of(i, j)) <= 1)
    m.first = pyo.Constraint(machines, rule=lambda _, i: total(out_of(i, 0)) <= 1)
    m.flow = pyo.Constraint(machines, jobs, rule=lambda _, i, j: total(out_of(i, j)) == total(into(i, j)))
    m.sequence = pyo.Constraint(work, rule=sequence)
    m.loads = pyo.Constraint(machines, rule=load)
    m.ends = pyo.Constraint(machines, rule=lambda _, i: m.Cmax >= m.O[i])
    kwh = (modes[v]["power"] * data["power"][i] / 60 * duration(i, k, v) * m.x[i, j, k, v] for i, j, k, v in work)
    m.total_energy = pyo.Constraint(expr=pyo.quicksum(kwh) <= m.TEC)
    return m


def measure(command: list[str]) -> tuple[float, float]:
    """Return a command's seconds and its peak memory in MB."""
    began = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    seconds = time.perf_counter() - began
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def count(path: Path) -> tuple[int, int]:
    """Return the variables and rows that HiGHS reads from a file."""
    import highspy

    h = highspy.Highs()  # type: ignore[no-untyped-call]
    h.setOptionValue("output_flag", False)
    if h.readModel(str(path)) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")
    return h.getNumCol(), h.getNumRow()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--greenfront", default=os.environ.get("GREENFRONT", "bin/greenfront"))
    parser.add_argument("--jobs", default="100")
    parser.add_argument("--machines", default="10")
    parser.add_argument("--pyomo", nargs=2, metavar=("INSTANCE", "LP"), help="be the Pyomo process")
    args = parser.parse_args()
    if args.pyomo:
        thesis_model(json.loads(Path(args.pyomo[0]).read_text())).write(args.pyomo[1])
        return
    with tempfile.TemporaryDirectory() as folder:
        instance, ours, theirs = (str(Path(folder, name)) for name in ("instance.json", "ours.lp", "theirs.lp"))
        sizes = ["--jobs", args.jobs, "--machines", args.machines, "--modes", "5"]
        subprocess.run([args.greenfront, "generate", *sizes, "-o", instance], check=True)
        a = measure([args.greenfront, "export", instance, "--formulation", "thesis", "-o", ours, "--quiet"])
        b = measure([sys.executable, __file__, "--pyomo", instance, theirs])
        size, their_size = count(Path(ours)), count(Path(theirs))
    if size != their_size:
        sys.exit(f"the models differ: {size} variables and rows against Pyomo's {their_size}")
    print(f"both models: {size[0]} variables, {size[1]} rows")
    print(f"greenfront: {a[0]:.2f} s, {a[1]:.0f} MB")
    print(f"Pyomo:      {b[0]:.2f} s, {b[1]:.0f} MB")
    print(f"{b[0] / a[0]:.1f} times as fast, in {a[1] / b[1]:.2f} of the memory")


if __name__ == "__main__":
    main()
