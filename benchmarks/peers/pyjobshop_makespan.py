"""Minimise the makespan with PyJobShop (CP-SAT) and with greenfront, at equal time and cores.

PyJobShop's limit covers only its search, and the seconds printed include building its model.
Its schedule is evaluated again here, and that value is the one printed.
"""

import time
from typing import Any

from pyjobshop import Model  # type: ignore[import-not-found, import-untyped, unused-ignore]
from pyjobshop_common import Outcome, add_machines, compare, shop_of, verified


def run_pyjobshop(data: Any, seconds: float, threads: int) -> Outcome:
    shop = shop_of(data)
    began = time.perf_counter()
    model = Model()
    add_machines(model, shop, [model.add_task() for _ in shop.jobs])
    model.set_objective(weight_makespan=1)
    result = model.solve("ortools", time_limit=seconds, num_workers=threads, display=False)
    return verified(shop, result, lambda orders: max(shop.ends(orders)), time.perf_counter() - began)


if __name__ == "__main__":
    compare(__doc__, "makespan", run_pyjobshop)
