import pulp

import greenfront

data = {"roof": (4, 9, 2, 5), "kiln": (5, 7, 9, 1), "vans": (3, 4, 7, 4), "lamps": (2, 1, 3, 6), "pump": (4, 6, 5, 3)}
model = pulp.LpProblem("projects", pulp.LpMaximize)
x = {name: model.add_variable(name, cat="Binary") for name in data}
cost, profit, carbon, jobs = (pulp.lpSum(data[name][k] * x[name] for name in data) for k in range(4))
model += cost <= 9, "budget"
print(greenfront.front(model, {"profit": profit, "carbon_saved": carbon, "jobs": jobs}, points="all"))
