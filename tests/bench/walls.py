"""Measures the walls of the flow solver on standard problems.

    walls.py SILW blast|step|cylinder|diamond|aerofoil N...

SILW is the program, and h = 1/N. The figures are those of docs/flow-results.md.
"""
import io
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

PROBLEMS = Path(__file__).resolve().parents[2] / "data" / "problems"
GAMMA = 1.4
GAS = "[state {}]\ndensity = 1.4\nvelocity = {} 0\npressure = {}\n"


def solve(*words: object, problem: str = "") -> tuple[Any, Any]:
    """The summary, and the nodes. `problem` is the text of a problem file."""
    def run(*more: object) -> str:
        command = [sys.argv[1], "solve", "--threads", "1", *map(str, more)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    with tempfile.TemporaryDirectory() as folder:
        saved, file = Path(folder, "saved"), Path(folder, "problem.ini")
        if problem:
            file.write_text(problem)
            words += ("--problem", file)
        summary = json.loads(run(*words, "--checkpoint", saved, "--format", "json"))
        nodes = io.StringIO(run("--resume", saved, "--format", "csv"))
    return summary, np.genfromtxt(nodes, delimiter=",", names=True)


def first_rise(places: Any, values: Any, level: float) -> float:
    k = int(np.argmax(values > level))
    return float(np.interp(level, values[k - 1:k + 1], places[k - 1:k + 1]))


def blast(n: int) -> None:
    disk = ("[flow]\ninitial = cold\nend time = 2\n" + GAS.format("cold", 0, 1)
            + GAS.format("hot", 0, 10) + "[shape]\ndisk = 0 0 0.56\nboundary = wall\n"
            "[region]\ndisk = -0.2 0.1 0.11\nstate = hot\n")
    runs = {f"box at {angle}": solve("box", "--variant", "blast", "-n", n, "--angle", angle)[0]
            for angle in (20, 45)}
    runs["disk"] = solve("-n", n, problem=disk)[0]
    for name, run in runs.items():
        print(f"{name}, n = {n}: mass {run['mass_change']:.1e}, energy {run['energy_change']:.1e}")


def step(n: int) -> None:
    """The stem is where the pressure along the roof is halfway up a normal shock at Mach 3."""
    seeded = random.Random(1)
    for _ in range(8):
        shift = f"{seeded.uniform(-0.5, 0.5):.3f},{seeded.uniform(-0.5, 0.5):.3f}"
        _, nodes = solve("--problem", PROBLEMS / "forward-step.ini", "-n", n, "--shift", shift)
        roof = nodes[nodes["y"] == nodes["y"].max()]
        stem = first_rise(roof["x"], roof["pressure"], (1 + 31 / 3) / 2)
        print(f"n = {n}, shift {shift}: stem at x = {stem:.4f}", flush=True)


def cylinder(n: int) -> None:
    run, nodes = solve("--problem", PROBLEMS / "slow-cylinder.ini", "-n", n)
    error = abs(nodes["pressure"] / (nodes["density"] / 1.4) ** GAMMA - 1)
    near = np.hypot(nodes["x"], nodes["y"]) < 1.5
    print(f"n = {n}: entropy error {error[near].max():.2e} within a diameter of the wall, "
          f"{error.max():.2e} in all; {run['wall_fallback_share']:.1%} of the wall fell back")


def oblique_shock(turn: float, mach: float) -> tuple[float, float]:
    """The angle of the weak shock that turns a stream so far, and its pressure ratio."""
    angles = np.linspace(math.asin(1 / mach), 1, 100001)
    normal = (mach * np.sin(angles)) ** 2
    turns = np.arctan(2 * (normal - 1) / np.tan(angles)
                      / (mach ** 2 * (GAMMA + np.cos(2 * angles)) + 2))
    angle = float(np.interp(turn, turns, angles))
    return angle, 1 + 2 * GAMMA / (GAMMA + 1) * ((mach * math.sin(angle)) ** 2 - 1)


def diamond(n: int) -> None:
    """The shock is fitted from y = 0.1 to 0.4, and the pressure read along the front face."""
    for degrees in (5, 10, 15):
        slope = math.tan(math.radians(degrees))
        _, nodes = solve("-n", n, "--shift", "0.2,0.3", problem=(
            "[flow]\ninitial = stream\nend time = 1.5\n" + GAS.format("stream", 2, 1)
            + "[shape]\nrectangle = -0.2 1.2 -0.5 0.5\nboundary = outflow\nleft = state stream\n"
            f"[shape]\npolygon = 0 0 0.5 {-slope / 2} 1 0 0.5 {slope / 2}\n"
            "flow = outside\nboundary = wall\n"))
        angle, ratio = oblique_shock(math.radians(degrees), 2)
        x, y, p = nodes["x"], nodes["y"], nodes["pressure"]
        rows = np.unique(y[(y > 0.1) & (y < 0.4)])
        front = [first_rise(x[y == row], p[y == row], (1 + ratio) / 2) for row in rows]
        found = math.atan2(1, np.polyfit(rows, front, 1)[0])
        face = p[(x > 0.2) & (x < 0.4) & (abs(y) < slope * x + 1 / n)] / ratio - 1
        print(f"n = {n}, {degrees} degrees: the shock is off by {math.degrees(found - angle):.3f} "
              f"degrees, the pressure by {face.mean():.2%} (at most {abs(face).max():.2%})")


def aerofoil(n: int) -> None:
    """The force is the flux of momentum, against that of the stream, into a box round the body."""
    _, nodes = solve("--problem", PROBLEMS / "aerofoil.ini", "-n", n)
    places = (nodes["x"] - 0.5, nodes["y"])
    velocity = np.array([nodes["velocity_x"], nodes["velocity_y"]])
    force = np.zeros(2)
    for axis, (half, other) in enumerate(((0.75, 0.5), (0.5, 0.75))):
        flux = nodes["density"] * velocity[axis] * (velocity - [[0.5], [0]])
        flux[axis] += nodes["pressure"]
        beside = (abs(abs(places[axis]) - half) < 1 / n) & (abs(places[1 - axis]) < other)
        force -= (flux * np.sign(places[axis]))[:, beside].sum(axis=1) / (2 * n)
    drag, lift = force / (0.5 * 1.4 * 0.5 ** 2)
    print(f"n = {n}: drag coefficient {drag:.2e}, lift coefficient {lift:.1e}")


if __name__ == "__main__":
    measures = {each.__name__: each for each in (blast, step, cylinder, diamond, aerofoil)}
    for size in sys.argv[3:]:
        measures[sys.argv[2]](int(size))
        sys.stdout.flush()
