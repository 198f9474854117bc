"""Minimise the makespan with PyJobShop (CP-SAT) and with greenfront, at equal time and cores.

PyJobShop's limit covers only its search, and the seconds printed include building its model.
Its schedule is evaluated again here, and that value is the one printed.
"""

import argparse
import itertools
import json
import math
import subprocess
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from pyjobshop import Model  # type: ignore[import-not-found, import-untyped, unused-ignore]

Orders = list[list[int]]


@dataclass
class Shop:
    """An instance at its fastest mode, in whole ticks."""

    ticks_per_minute: int
    durations: list[dict[int, int]]  # by machine, for the jobs that it can run
    setups: list[list[list[int]]]
    first_setups: list[list[int]]

    def makespan(self, orders: Orders) -> int:
        if sorted(itertools.chain(*orders)) != list(range(len(self.first_setups[0]))):
            raise ValueError("the schedule does not run each job once")
        return max(
            self.first_setups[i][order[0]]
            + sum(self.durations[i][k] for k in order)
            + sum(self.setups[i][j][k] for j, k in itertools.pairwise(order))
            for i, order in enumerate(orders)
            if order
        )


@dataclass
class Outcome:
    makespan: float
    bound: float
    seconds: float

    def __str__(self) -> str:
        return f"{self.makespan:12.3f} {self.bound:10.3f} {self.seconds:8.2f}"


def read_shop(greenfront: str, path: Path) -> Shop:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "instance.json")
        subprocess.run([greenfront, "convert", path, copy], check=True, stdout=subprocess.DEVNULL)
        data = json.loads(copy.read_text(encoding="utf-8"), parse_float=Fraction)
    machines, jobs = len(data["processing"]), len(data["processing"][0])
    speed = Fraction(max((mode["speed"] for mode in data.get("modes", [])), default=1))
    durations = [{k: p / speed for k, p in enumerate(row) if p is not None} for row in data["processing"]]
    setups = data.get("setup") or [[[0] * jobs] * jobs] * machines
    first = data.get("initial_setup") or [[0] * jobs] * machines
    rows = itertools.chain((row.values() for row in durations), first, *setups)
    scale = math.lcm(*{value.denominator for row in rows for value in row})
    return Shop(
        scale,
        [{k: int(p * scale) for k, p in row.items()} for row in durations],
        [[[int(s * scale) for s in row] for row in matrix] for matrix in setups],
        [[int(s * scale) for s in row] for row in first],
    )


def build_model(shop: Shop) -> Model:
    model = Model()
    tasks = [model.add_task() for _ in shop.first_setups[0]]
    for durations, setups, first in zip(shop.durations, shop.setups, shop.first_setups, strict=True):
        machine = model.add_machine()
        for k, duration in durations.items():
            model.add_mode(tasks[k], machine, duration)
        for j, k in itertools.permutations(durations, 2):
            model.add_setup_time(machine, tasks[j], tasks[k], setups[j][k])
        if any(first):  # They follow a task that comes before time 0 of the schedule.
            opening = model.add_task(latest_start=0)
            model.add_mode(opening, machine, 0)
            for k in durations:
                model.add_setup_time(machine, opening, tasks[k], first[k])
                model.add_setup_time(machine, tasks[k], opening, 1)
    model.set_objective(weight_makespan=1)
    return model


def run_pyjobshop(shop: Shop, seconds: float, threads: int) -> Outcome:
    began = time.perf_counter()
    result = build_model(shop).solve("ortools", time_limit=seconds, num_workers=threads, display=False)
    elapsed, makespan = time.perf_counter() - began, math.inf
    if math.isfinite(result.objective):
        orders: Orders = [[] for _ in shop.durations]
        scheduled = result.best.tasks[: len(shop.first_setups[0])]
        for k, task in sorted(enumerate(scheduled), key=lambda item: (item[1].start, item[1].end)):
            orders[task.resources[0]].append(k)
        makespan = shop.makespan(orders)
        if not result.lower_bound - 0.5 <= makespan <= result.objective + 0.5:
            raise ValueError(f"PyJobShop claims {result.lower_bound} to {result.objective}, but reaches {makespan}")
    return Outcome(makespan / shop.ticks_per_minute, result.lower_bound / shop.ticks_per_minute, elapsed)


def run_greenfront(greenfront: str, path: Path, seconds: float, threads: int) -> Outcome:
    began = time.perf_counter()
    flags = [f"--time-limit={seconds:.3f}s", f"--threads={threads}", "--format=json", "--quiet"]
    result = json.loads(subprocess.check_output([greenfront, "solve", str(path), *flags]))
    return Outcome(result["points"][0]["makespan"], result["lower_bound"], time.perf_counter() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path, help="in any layout that greenfront reads")
    parser.add_argument("--greenfront", default="bin/greenfront", help="the program (default: %(default)s)")
    parser.add_argument("--seconds", type=float, default=10, help="for each solver and instance (default: %(default)s)")
    parser.add_argument("--threads", type=int, default=2, help="for each solver (default: %(default)s)")
    args = parser.parse_args()

    header = "".join(f" {name:>12} {'bound':>10} {'seconds':>8}" for name in ("greenfront", "PyJobShop"))
    print(f"{'instance':32}{header}")
    for path in args.instances:
        ours = run_greenfront(args.greenfront, path, args.seconds, args.threads)
        theirs = run_pyjobshop(read_shop(args.greenfront, path), args.seconds, args.threads)
        print(f"{path.name:32} {ours} {theirs}", flush=True)
        if max(ours.bound, theirs.bound) > min(ours.makespan, theirs.makespan) + 1e-5:
            raise SystemExit(f"{path}: a bound is above a makespan")


if __name__ == "__main__":
    main()
