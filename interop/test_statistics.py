"""bench's tests against SciPy: real results get seeded random times, and are summarised again."""

import csv
import json
import subprocess

import numpy as np
import pytest
from scipy import stats

INSTANCES = 60
LABELS = ["a", "b", "c"]


def bench(greenfront, folder, count, *flags):
    plan = f"version = 1\ninstances.files = {json.dumps([f'{i}.json' for i in range(count)])}\n"
    for label in LABELS:
        plan += f'[[methods]]\nlabel = "{label}"\ncommand = "solve"\nflags = ["--method=exact"]\n'
    (folder / "plan.toml").write_text(plan)
    subprocess.run([greenfront, "bench", "plan.toml", "-o", "out", *flags], cwd=folder, check=True, capture_output=True)


@pytest.fixture(scope="module")
def folder(greenfront, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    for i in range(INSTANCES):
        (folder / f"{i}.json").write_text(json.dumps({"processing": [[i + 1]]}))
    bench(greenfront, folder, INSTANCES, "--jobs=2")
    return folder


def time_rows(path):
    with path.open() as file:
        return [row for row in csv.DictReader(file) if row["measure"] == "seconds"]


def anova_by_regression(times):
    """Return F and p for the methods, from nested least-squares fits."""
    methods, blocks = times.shape
    by_block = np.tile(np.eye(blocks), (methods, 1))
    by_method = np.repeat(np.eye(methods), blocks, axis=0)[:, 1:]
    reduced, full = (np.linalg.lstsq(x, times.ravel())[1][0] for x in (by_block, np.hstack([by_block, by_method])))
    df = methods - 1, (methods - 1) * (blocks - 1)
    f = (reduced - full) / df[0] / (full / df[1])
    return f, stats.f.sf(f, *df)


# With ties, SciPy's exact p enumerates the signs, which suits only a few pairs.
@pytest.mark.parametrize(
    ("count", "ties", "gap"),
    [(5, False, 1), (20, False, 0.4), (50, False, 0), (60, False, 3), (7, True, 1), (10, True, 0), (60, True, 0.3)],
)
def test_wilcoxon_and_anova(greenfront, folder, count, ties, gap):
    rng = np.random.default_rng([count, ties])
    times = rng.uniform(20, 90, count) + rng.normal(0, 1, (3, count)) + gap * np.arange(3)[:, None]
    if ties:
        times = (times * 8).round() / 8 if count > 50 else times.round()
    for (method, i), seconds in np.ndenumerate(times):
        (path,) = (folder / "out" / "runs" / str(i)).glob(f"{LABELS[method]}-*.json")
        result = json.loads(path.read_text())
        result["run"]["seconds"] = seconds
        path.write_text(json.dumps(result))
    bench(greenfront, folder, count, "--summary")

    *pairs, anova = time_rows(folder / "out/summary/tests.csv")
    assert len(pairs) == 3
    for row in pairs:
        difference = times[LABELS.index(row["a"])] - times[LABELS.index(row["b"])]
        exact = np.count_nonzero(difference) <= 50
        method = "asymptotic" if not exact else stats.PermutationMethod(n_resamples=np.inf) if ties else "exact"
        assert row["p_is"] == ("exact" if exact else "approximate")
        assert not (exact and ties and count > 13)
        want = stats.wilcoxon(difference, method=method)
        assert (float(row["statistic"]), float(row["p"])) == pytest.approx(tuple(want), rel=1e-9, abs=0)
    assert (float(anova["statistic"]), float(anova["p"])) == pytest.approx(anova_by_regression(times), rel=1e-7, abs=0)

    for row, own in zip(time_rows(folder / "out/summary/summary.csv"), times, strict=True):
        assert (float(row["mean"]), float(row["sd"])) == pytest.approx((own.mean(), stats.tstd(own)))
