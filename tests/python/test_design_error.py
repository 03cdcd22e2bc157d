"""The error on a resolved wave that docs/design.md gives, from the ghost weights and NumPy."""
import re
from math import prod

import numpy as np
import pytest

import silw

OFFSETS = [i / 10 for i in range(10)] + [0.999999]
PAPER = {3: (2, 0.99), 5: (2, 1.02), 7: (2, 1.47), 9: (3, 1.42), 11: (3, 1.48), 13: (4, 1.62)}


def wave_error(order: int, ca: float, points: int, **closure: object) -> float:
    ghosts, s = (order + 1) // 2, 2j * np.pi / points
    nodes = range(-ghosts, ghosts)
    symbol = [prod(m / (m - k) for m in nodes if m not in (0, k)) / k if k
              else s - sum(1 / m for m in nodes if m) for k in nodes]
    roots = np.array(sorted(np.roots(symbol[::-1]), key=abs)[:ghosts])
    weights = silw.ghosts(ca=ca, **closure)
    interior, boundary = np.array(weights.interior, float), np.array(weights.boundary, float)
    j = np.arange(100)
    modes = roots ** j[:, None]
    amplitudes = np.linalg.solve(
        roots ** -(1.0 + j[:ghosts, None]) - interior @ modes[:interior.shape[1]],
        boundary @ (-s) ** j[:boundary.shape[1]])
    return float(abs(modes @ amplitudes - roots[-1] ** (ca + j)).max())


@pytest.mark.parametrize("family", ["designed", "accurate"])
def test_the_manual_gives_the_measured_ratios(family, root):
    manual = (root / "docs/design.md").read_text()
    for d, (kd, alpha) in PAPER.items():
        stated = re.search(rf"(?m)^\| `{family}-{d}` \|(.*)", manual)[1].split("|")[3]
        file = root / f"data/schemes/{family}-{d}.ini"
        design = max(wave_error(d, ca, 8, scheme=file) for ca in OFFSETS)
        paper = max(wave_error(d, ca, 8, d=d, kd=kd, alpha=alpha) for ca in OFFSETS)
        assert design / paper == pytest.approx(float(stated), rel=0.06), d
