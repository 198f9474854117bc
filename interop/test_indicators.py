"""compare's indicators against moocore, and cluster counting against SciPy's single linkage."""

import json
import subprocess

import moocore
import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage


def random_cloud(rng, whole):
    """Return points near a falling curve; some are dominated, and whole numbers also tie."""
    t = rng.random(rng.integers(5, 200))
    points = np.column_stack([100 * t - 20, 900 * (1 - t) ** rng.uniform(0.5, 3)]) + rng.normal(0, 3, (len(t), 2))
    return points.round() if whole else points


@pytest.mark.parametrize("seed", range(24))
def test_indicators(greenfront, tmp_path, seed):
    rng = np.random.default_rng(seed)
    maximize = [None, "first", "second", "both"][seed % 4]
    signs = np.array([-1 if maximize in (name, "both") else 1 for name in ("first", "second")])
    clouds = [random_cloud(rng, whole=seed >= 12) for _ in range(3)]
    fronts = [moocore.filter_dominated(cloud) for cloud in clouds]
    ideal, reference = np.vstack(fronts).min(axis=0), np.vstack(fronts).max(axis=0)

    command = [greenfront, "compare", "--format=json"]
    for i, cloud in enumerate(clouds):
        np.savetxt(tmp_path / f"{i}.csv", cloud * signs, delimiter=",")
        command.append(f"{i}.csv")
    if maximize:
        command.append(f"--maximize={maximize}")
    if seed % 3 == 0:
        reference = ideal + rng.uniform(0.7, 1.3, 2) * (reference - ideal)
        command.append("--reference=" + ",".join(str(v) for v in reference * signs))
    report = json.loads(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)

    sides = reference - ideal
    joint = (moocore.filter_dominated(np.vstack(fronts)) - ideal) / sides
    assert report["reference"] == pytest.approx(reference * signs)
    assert report["joint_points"] == len(joint)
    for front, got in zip(fronts, report["fronts"], strict=True):
        area = moocore.hypervolume(front, ref=reference)
        want = {
            "points": len(front),
            "hypervolume": area,
            "scaled_hypervolume": area / sides.prod(),
            "igd_plus": moocore.igd_plus((front - ideal) / sides, ref=joint),
            "additive_epsilon": moocore.epsilon_additive((front - ideal) / sides, ref=joint),
            "cluster_counting": linkage(front, method="single")[:, 2].sum(),
        }
        assert {key: got[key] for key in want} == pytest.approx(want, rel=1e-9, abs=1e-12)
        covered = [(front[:, None] <= other).all(axis=2).any(axis=0).mean() for other in fronts]
        assert got["coverage"] == pytest.approx(covered)
