"""What the comparisons with PyJobShop share: an instance in whole ticks, its machines, and the table."""

import argparse
import itertools
import json
import math
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from pyjobshop import Model, Result, Task  # type: ignore[import-not-found, import-untyped, unused-ignore]

Orders = list[list[int]]

SLACK = 1e-5  # results have six decimals


@dataclass
class Shop:
    """An instance at its fastest mode, in whole ticks."""

    ticks_per_minute: int
    durations: list[dict[int, int]]  # by machine, for the jobs that it can run
    setups: list[list[list[int]]]
    first_setups: list[list[int]]

    @property
    def jobs(self) -> range:
        return range(len(self.first_setups[0]))

    def span(self, machine: int, before: int | None, job: int) -> int:
        """Return the job's setup and duration."""
        setups = self.first_setups[machine] if before is None else self.setups[machine][before]
        return setups[job] + self.durations[machine][job]

    def ends(self, orders: Orders) -> list[int]:
        """Return when each job ends, if no machine waits."""
        if sorted(itertools.chain(*orders)) != list(self.jobs):
            raise ValueError("the schedule does not run each job once")
        ends = [0] * len(self.jobs)
        for machine, order in enumerate(orders):
            now, before = 0, None
            for job in order:
                now += self.span(machine, before, job)
                ends[job] = now
                before = job
        return ends


@dataclass
class Outcome:
    value: float
    bound: float
    seconds: float

    def __str__(self) -> str:
        return f"{self.value:12.3f} {self.bound:10.3f} {self.seconds:8.2f}"


def read_data(greenfront: str, path: Path) -> Any:
    """Return the instance as JSON has it, with exact numbers."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "instance.json")
        subprocess.run([greenfront, "convert", path, copy], check=True, stdout=subprocess.DEVNULL)
        return json.loads(copy.read_text(encoding="utf-8"), parse_float=Fraction)


def shop_of(data: Any) -> Shop:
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


def add_machines(model: Model, shop: Shop, tasks: list[Task]) -> None:
    """Add the machines, with a mode for each job that one can run, and their setups."""
    for durations, setups, first in zip(shop.durations, shop.setups, shop.first_setups, strict=True):
        machine = model.add_machine()
        for k, duration in durations.items():
            model.add_mode(tasks[k], machine, duration)
        for j, k in itertools.permutations(durations, 2):
            if setups[j][k]:
                model.add_setup_time(machine, tasks[j], tasks[k], setups[j][k])
        if any(first):  # They follow a task that comes before time 0 of the schedule.
            opening = model.add_task(latest_start=0)
            model.add_mode(opening, machine, 0)
            for k in durations:
                model.add_setup_time(machine, opening, tasks[k], first[k])
                model.add_setup_time(machine, tasks[k], opening, 1)


def verified(shop: Shop, result: Result, evaluate: Callable[[Orders], int], seconds: float) -> Outcome:
    """Evaluate PyJobShop's schedule again, and fail if it contradicts the solver's claims."""
    value = math.inf
    if math.isfinite(result.objective):
        orders: Orders = [[] for _ in shop.durations]
        scheduled = result.best.tasks[: len(shop.jobs)]
        for k, task in sorted(enumerate(scheduled), key=lambda item: (item[1].start, item[1].end)):
            orders[task.resources[0]].append(k)
        value = evaluate(orders)
        if not result.lower_bound - 0.5 <= value <= result.objective + 0.5:
            raise ValueError(f"PyJobShop claims {result.lower_bound} to {result.objective}, but reaches {value}")
    return Outcome(value / shop.ticks_per_minute, result.lower_bound / shop.ticks_per_minute, seconds)


def run_greenfront(greenfront: str, path: Path, objective: str, seconds: float, threads: int) -> Outcome:
    began = time.perf_counter()
    flags = [f"--objective={objective}", f"--time-limit={seconds:.3f}s", f"--threads={threads}"]
    result = json.loads(subprocess.check_output([greenfront, "solve", str(path), *flags, "--format=json", "--quiet"]))
    return Outcome(result["points"][0][objective], result["lower_bound"], time.perf_counter() - began)


def compare(description: str | None, objective: str, run_pyjobshop: Callable[[Any, float, int], Outcome]) -> None:
    """Print both solvers' outcomes on the instances of the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("instances", nargs="+", type=Path, help="in any layout that greenfront reads")
    parser.add_argument("--greenfront", default="bin/greenfront", help="the program (default: %(default)s)")
    parser.add_argument("--seconds", type=float, default=10, help="for each solver and instance (default: %(default)s)")
    parser.add_argument("--threads", type=int, default=2, help="for each solver (default: %(default)s)")
    args = parser.parse_args()

    header = "".join(f" {name:>12} {'bound':>10} {'seconds':>8}" for name in ("greenfront", "PyJobShop"))
    print(f"{'instance':32}{header}")
    better = worse = 0
    for path in args.instances:
        theirs = run_pyjobshop(read_data(args.greenfront, path), args.seconds, args.threads)
        ours = run_greenfront(args.greenfront, path, objective, args.seconds, args.threads)
        print(f"{path.name:32} {ours} {theirs}", flush=True)
        if max(ours.bound, theirs.bound) > min(ours.value, theirs.value) + SLACK:
            raise SystemExit(f"{path}: a bound is above a schedule's {objective}")
        better += ours.value < theirs.value - SLACK
        worse += ours.value > theirs.value + SLACK
    print(f"greenfront is better on {better}, equal on {len(args.instances) - better - worse} and worse on {worse}")
