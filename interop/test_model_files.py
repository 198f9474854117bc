"""General models: every solver takes ours alike, and we read what they write."""

import pytest
from other_solvers import READERS, SOLVERS, Job, run

LONG = "long" * 40

# Each variable is held by one feature, so that a misread changes the optimum.
AWKWARD = f"""
Maximize
 profit: 2 many + 3 inflow - 5 below + 7 ranged - 11 ranged2 - e1 + 13 RHS + 0.1 {LONG} - 17 x[a,b] + pick + 100
Subject To
 cap: many <= 40.5
 inflow: inflow <= -2
 free: below >= -9.5
 end: 1.5 <= ranged <= 6.25
 odd: 0.1 <= ranged2 <= 0.3
 empty: >= -1
 twin: e1 - pick >= -4.5
Bounds
 inflow free
 -inf <= below <= 3
 -8 <= e1 <= -2
 RHS = 2
 {LONG} <= 1e1
 2.5 <= x[a,b] <= 7.5
 unused <= 4
Generals
 many below x[a,b] idle
Binaries
 pick
End
"""
OPTIMUM = 2 * 40 - 3 * 2 + 5 * 9 + 7 * 6.25 - 11 * 0.1 + 4.5 + 13 * 2 + 0.1 * 10 - 17 * 3 + 100

TWO = """
Maximize multi-objectives
 value: Priority=2 Weight=1
  5 a + 5 b + 2 c + 10
 cost: Priority=1 Weight=-1
  9 a + 4 b + c + 7
Subject To
 room: a + b + c <= 1
Binaries
 a b c
End
"""


def source(folder, text):
    (folder / "source.lp").write_text(text)
    return folder / "source.lp"


@pytest.mark.parametrize(("solver", "ext"), READERS)
def test_awkward_model(rewrite, tmp_path, solver, ext):
    ours = rewrite(source(tmp_path, AWKWARD), f"ours.{ext}")
    want = OPTIMUM if ext == "lp" else -OPTIMUM  # MPS minimises
    assert SOLVERS[solver](Job(ours)).objectives == pytest.approx([want])


@pytest.mark.parametrize(("solver", "ext"), READERS)
def test_model_without_rows(rewrite, tmp_path, solver, ext):
    ours = rewrite(source(tmp_path, "min\n x\nbounds\n x >= 3\ngenerals\n x\nend"), f"ours.{ext}")
    assert SOLVERS[solver](Job(ours)).objectives == pytest.approx([3])


@pytest.mark.parametrize(("solver", "ext"), [r for r in READERS if r[0] != "cbc"])
def test_we_read_what_they_write(rewrite, tmp_path, solver, ext):
    theirs = tmp_path / f"theirs.{ext}"
    SOLVERS[solver](Job(rewrite(source(tmp_path, AWKWARD), "ours.mps"), copy=theirs))
    assert SOLVERS["highs"](Job(rewrite(theirs, "again.lp"))).objectives == pytest.approx([-OPTIMUM])


@pytest.mark.parametrize("ext", ["lp", "mps"])
def test_we_read_what_cbc_writes(rewrite, tmp_path, ext):
    ours = rewrite(source(tmp_path, AWKWARD.replace(LONG, "short")), "ours.mps")
    run("cbc", ours, "presolve", "off", "export", tmp_path / f"theirs.{ext}")
    (theirs,) = tmp_path.glob("theirs.*")  # it may add .gz
    assert SOLVERS["highs"](Job(rewrite(theirs, "again.lp"))).objectives == pytest.approx([-OPTIMUM])


@pytest.mark.parametrize("ext", ["lp", "mps"])
@pytest.mark.parametrize("solver", ["gurobi", "cplex"])
def test_two_objectives_there_and_back(rewrite, tmp_path, solver, ext):
    theirs = tmp_path / f"theirs.{ext}"
    answer = SOLVERS[solver](Job(rewrite(source(tmp_path, TWO), f"ours.{ext}"), copy=theirs))
    assert answer.objectives == pytest.approx([15, 11])
    assert SOLVERS["gurobi"](Job(rewrite(theirs, "again.lp"))).objectives == pytest.approx([15, 11])


@pytest.mark.parametrize(("flag", "ext"), [("--wlp", "lp"), ("--wmps", "mps"), ("--wfreemps", "mps")])
def test_we_read_the_constant_that_glpk_writes(rewrite, tmp_path, flag, ext):
    model, theirs = tmp_path / "model.mps", tmp_path / f"theirs.{ext}"
    model.write_text(
        "NAME m\nROWS\n N cost\n L room\nCOLUMNS\n x cost -2 room 1\n"
        "RHS\n R cost 7 room 4.5\nBOUNDS\n UI B x 9\nENDATA\n"
    )
    run("glpsol", "--freemps", model, flag, theirs, "-o", tmp_path / "report.txt")
    assert "cost = -1 " in (tmp_path / "report.txt").read_text()
    assert SOLVERS["highs"](Job(rewrite(theirs, "again.lp"))).objectives == pytest.approx([-1])
