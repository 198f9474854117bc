"""Drive each real solver through its own reader and writer."""

import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cplex
import gurobipy
import highspy
import pyscipopt


@dataclass(frozen=True)
class Job:
    """A model to solve, and the optional files to read and write with it."""

    model: Path
    start: Path | None = None
    solution: Path | None = None
    copy: Path | None = None  # the model, as the solver writes it


@dataclass(frozen=True)
class Answer:
    """The proven optimum of each objective, and the solver's log."""

    objectives: list[float]
    log: str = ""


def run(*command: str | Path) -> str:
    """Return the output of a command that must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def number_after(pattern: str, text: str) -> float:
    found = re.search(pattern + r"\s*(\S+)", text)
    assert found, text
    return float(found[1])


def with_gurobi(job: Job) -> Answer:
    log = job.model.with_name("gurobi.log")
    params: dict[str, str | float] = {"LogToConsole": 0, "LogFile": str(log), "MIPGap": 0, "Threads": 1}
    with gurobipy.Env(params=params) as env, gurobipy.read(str(job.model), env) as m:
        if job.start:
            m.read(str(job.start))
        m.optimize()
        assert m.Status == gurobipy.GRB.OPTIMAL
        for path in filter(None, (job.solution, job.copy)):
            m.write(str(path))
        values = [m.ObjVal]
        if m.NumObj > 1:
            m.Params.ObjNumber = 1
            values.append(m.ObjNVal)
    return Answer(values, log.read_text(errors="replace"))


def with_cplex(job: Job) -> Answer:
    log = job.model.with_name("cplex.log")
    with log.open("w") as out, cplex.Cplex() as c:
        for stream in (c.set_log_stream, c.set_results_stream, c.set_warning_stream):
            stream(out)
        c.read(str(job.model))
        c.parameters.mip.tolerances.mipgap.set(0)
        c.parameters.threads.set(1)
        if job.start:
            c.MIP_starts.read(str(job.start))
        c.solve()
        assert "optimal" in c.solution.get_status_string()
        if job.solution:
            c.solution.write(str(job.solution))
        if job.copy:
            c.write(str(job.copy))
        if (count := c.multiobj.get_num()) > 1:
            values = [c.solution.multiobj.get_objective_value(i) for i in range(count)]
        else:
            values = [c.solution.get_objective_value()]
    return Answer(values, log.read_text(errors="replace"))


def with_highs(job: Job, style: int = 0) -> Answer:
    log = job.model.with_name("highs.log")
    h = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, str | float] = {"log_to_console": False, "log_file": str(log), "mip_rel_gap": 0.0, "threads": 1}
    for name, value in options.items():
        h.setOptionValue(name, value)
    assert h.readModel(str(job.model)) == highspy.HighsStatus.kOk
    if job.start:
        assert h.readSolution(str(job.start), 0) == highspy.HighsStatus.kOk
    h.run()
    assert h.getModelStatus() == highspy.HighsModelStatus.kOptimal
    if job.solution:
        h.writeSolution(str(job.solution), style)
    if job.copy:
        h.writeModel(str(job.copy))
    return Answer([h.getObjectiveValue()], log.read_text(errors="replace"))


def with_scip(job: Job) -> Answer:
    m = pyscipopt.Model()
    m.hideOutput()
    m.readProblem(str(job.model))
    if job.copy:
        m.writeProblem(str(job.copy), verbose=False)
    m.setParams({"separating/maxrounds": 0, "separating/maxroundsroot": 0})  # cuts only slow tiny models
    m.optimize()
    assert m.getStatus() == "optimal"
    return Answer([m.getObjVal()])


def with_cbc(job: Job) -> Answer:
    solution = job.solution or job.model.with_name("cbc.txt")
    start = ["mipstart", str(job.start)] if job.start else []
    log = run("cbc", job.model, *start, "cuts", "off", "solve", "solution", solution)
    assert not re.search(r"###|[1-9]\d* errors", log), log
    return Answer([number_after("^Optimal - objective value", solution.read_text())], log)


def with_glpk(job: Job) -> Answer:
    report = job.model.with_name("glpk.txt")
    copy = ["--wlp" if job.copy.suffix == ".lp" else "--wfreemps", str(job.copy)] if job.copy else []
    log = run("glpsol", "--lp" if job.model.suffix == ".lp" else "--freemps", job.model, *copy, "-o", report)
    return Answer([number_after(r"INTEGER OPTIMAL\nObjective: +\S+ =", report.read_text())], log)


def with_lp_solve(job: Job) -> Answer:
    copy = ["-wfmps", str(job.copy)] if job.copy else []
    log = run("lp_solve", "-fmps", job.model, *copy, "-S1", "-ga", "1e-9", "-gr", "1e-9")
    return Answer([number_after("Value of objective function:", log)], log)


SOLVERS: dict[str, Callable[[Job], Answer]] = {
    "gurobi": with_gurobi,
    "cplex": with_cplex,
    "highs": with_highs,
    "scip": with_scip,
    "cbc": with_cbc,
    "glpk": with_glpk,
    "lp_solve": with_lp_solve,
}

# lp_solve's LP format is another language.
READERS = [(name, ext) for name in SOLVERS for ext in ("lp", "mps") if (name, ext) != ("lp_solve", "lp")]
