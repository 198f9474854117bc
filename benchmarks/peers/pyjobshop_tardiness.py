"""Minimise weighted tardiness with PyJobShop (CP-SAT) and with greenfront, at equal time and cores.

PyJobShop starts from the schedule of a dispatch rule, within a finite horizon. Its limit covers only its search,
and the seconds printed include that rule and its model. Its schedule is evaluated again here, and that value is the one
printed. Instances have whole minutes and weights, a due date for every job, and no releases, deadlines or breaks.
"""

import itertools
import math
import sys
import time
from dataclasses import dataclass
from typing import Any

import pyjobshop  # type: ignore[import-not-found, import-untyped, unused-ignore]
from pyjobshop_common import Orders, Outcome, Shop, add_machines, compare, shop_of, verified

UNSUPPORTED = {"release", "deadline", "unavailable"}

# With setups, CP-SAT's defaults can reach the time limit at 100 jobs before they improve the start.
# These shorten its presolve and give every thread to neighbourhood search, at the price of a weaker bound.
WITH_SETUPS: dict[str, Any] = {
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "use_lns_only": True,
}


@dataclass
class DueShop:
    shop: Shop
    due: list[int]
    weight: list[int]
    horizon: float

    def tardiness(self, orders: Orders) -> int:
        ends = self.shop.ends(orders)
        return sum(self.weight[k] * max(0, ends[k] - self.due[k]) for k in self.shop.jobs)


def due_shop_of(data: Any) -> DueShop:
    shop = shop_of(data)
    due = data.get("due", [None])
    weight = data.get("weight", [1] * len(shop.jobs))
    whole = shop.ticks_per_minute == data.get("step", 1) == 1 and all(isinstance(v, int) for v in due + weight)
    if not whole or UNSUPPORTED & data.keys():
        raise SystemExit("an instance needs whole minutes and weights, due dates, and no releases, deadlines or breaks")
    return DueShop(shop, due, weight, data.get("horizon", math.inf))


def dispatch(problem: DueShop, patience: float, span_weight: float) -> Orders:
    """Build a schedule by a weighted modified due date rule.

    Each round appends the job, on the machine, with the least

        free + span_weight * span + max(span, (due - free) / patience) / (weight / mean weight),

    where the machine is free from that time, and the span is the job's setup and duration there.
    """
    shop = problem.shop
    orders: Orders = [[] for _ in shop.durations]
    free = [0] * len(orders)
    mean_weight = sum(problem.weight) / len(shop.jobs)

    def span(i: int, k: int) -> int:
        return shop.span(i, orders[i][-1] if orders[i] else None, k)

    def priority(pair: tuple[int, int]) -> float:
        i, k = pair
        urgency = max(span(i, k), (problem.due[k] - free[i]) / patience)
        weighted = urgency * mean_weight / problem.weight[k] if problem.weight[k] else math.inf
        return free[i] + span_weight * span(i, k) + weighted

    left = set(shop.jobs)
    while left:
        i, k = min(((i, k) for i, own in enumerate(shop.durations) for k in sorted(left & own.keys())), key=priority)
        free[i] += span(i, k)
        orders[i].append(k)
        left.remove(k)
    return orders


def latest_ends(problem: DueShop, known: int) -> list[int]:
    """Return times by which the jobs end in some optimum, given a schedule with the known tardiness."""
    shop = problem.shop
    # No machine need wait, so none works longer than on all its jobs, each after its longest setup.
    busiest = max(
        sum(max(shop.span(i, before, k) for before in (None, *own) if before != k) for k in own)
        for i, own in enumerate(shop.durations)
    )
    # Nor can one job add more than the known tardiness.
    alone = [due + known // w if w else math.inf for due, w in zip(problem.due, problem.weight, strict=True)]
    return [int(min(problem.horizon, busiest, end)) for end in alone]


def build_model(problem: DueShop, known: int) -> pyjobshop.Model:
    model = pyjobshop.Model()
    tasks = []
    for k, latest in enumerate(latest_ends(problem, known)):
        job = model.add_job(weight=problem.weight[k], due_date=problem.due[k], deadline=latest)
        tasks.append(model.add_task(job, latest_start=latest, latest_end=latest))
    add_machines(model, problem.shop, tasks)
    model.set_objective(weight_total_tardiness=1)
    return model


def as_solution(model: pyjobshop.Model, shop: Shop, orders: Orders) -> pyjobshop.Solution:
    data, ends = model.data(), shop.ends(orders)
    tasks = {}
    for index, mode in enumerate(data.modes):
        if mode.task not in shop.jobs:  # it opens its machine
            tasks[mode.task] = pyjobshop.ScheduledTask(index, mode.resources, 0, 0)
        elif mode.task in orders[mode.resources[0]]:
            end = ends[mode.task]
            tasks[mode.task] = pyjobshop.ScheduledTask(index, mode.resources, end - mode.duration, end)
    return pyjobshop.Solution(data, [tasks[k] for k in sorted(tasks)])


def run_pyjobshop(data: Any, seconds: float, threads: int) -> Outcome:
    problem = due_shop_of(data)
    began = time.perf_counter()
    rules = itertools.product((1, 2, 4, 8), (0, 1, 2, 4, 8))
    start = min((dispatch(problem, *rule) for rule in rules), key=problem.tardiness)
    known = problem.tardiness(start)
    model = build_model(problem, known)
    solution = as_solution(model, problem.shop, start)
    settings = WITH_SETUPS if any(any(row) for matrix in problem.shop.setups for row in matrix) else {}
    result = model.solve("ortools", seconds, display=False, num_workers=threads, initial_solution=solution, **settings)
    outcome = verified(problem.shop, result, problem.tardiness, time.perf_counter() - began)
    if outcome.value >= known and outcome.bound < known:
        print(f"PyJobShop did not improve its start, whose {known} is printed below", file=sys.stderr)
        outcome.value = known
    return outcome


if __name__ == "__main__":
    compare(__doc__, "tardiness", run_pyjobshop)
