#!/usr/bin/python3
"""Solves random bodies in random flows with one set of defaults, and checks the whole wall.

Each case that ends with status 0 is solved again with twice the cells each way. Of 100 cases, 98
must end with status 0. Of all their wall points, 95% must lie within their estimate of the finer
run, and none may differ from it by twice the default Wall accuracy. The exit status is 1 if any of
these fails.
"""

import argparse
import json
import math
import random
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np

import runs
from oracles import Array
from runs import Entries, Run, percent

SEED = 1967
WALL_ACCURACY = 0.02
SHARE_THAT_MUST_PASS = 0.98
SHARE_WITHIN_ESTIMATE = 0.95
TIME_ALLOWED = 900  # seconds for a run


def log_uniform(generator: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(generator.uniform(math.log(low), math.log(high))):.3g}")


def arc(centre: tuple[float, float], radius: float, start: float, end: float) -> Array:
    """Points of a circle between two angles of its normal from upstream, in degrees."""
    angles = np.radians(np.linspace(start, end, max(8, round(abs(end - start) / 2))))
    return np.column_stack([centre[0] - radius * np.cos(angles),
                            centre[1] + radius * np.sin(angles)])


def flank(points: Array, slope: float, length: float) -> Array:
    """The points, and after them a straight line at `slope` degrees."""
    direction = np.array([math.cos(math.radians(slope)), math.sin(math.radians(slope))])
    return np.vstack([points, points[-1] + np.outer(np.linspace(0, length, 12)[1:], direction)])


def table(points: Array, file: Path, axisymmetric: bool = True) -> Entries:
    file.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(file, points, fmt="%.10g", delimiter=",", header="x,y", comments="")
    return {"Geometry/Body": "profile", "Geometry/Profile file": file.name,
            "Geometry/Axisymmetric": str(axisymmetric).lower(), "Geometry/Nose radius": 1}


def round_nose(generator: random.Random, _: Path) -> Entries:
    return {"Geometry/Body": generator.choice(["cylinder", "sphere"])}


def wedge(generator: random.Random, _: Path) -> Entries:
    return {"Geometry/Body": "wedge", "Geometry/Half angle": generator.randint(5, 30),
            "Geometry/Length": log_uniform(generator, 2, 30),
            "Flow/Angle of attack": generator.choice([0, generator.randint(1, 10)])}


def cone(generator: random.Random, angle: int) -> Entries:
    longest = min(400, 40 / math.tan(math.radians(angle)))
    return {"Geometry/Body": "cone", "Geometry/Half angle": angle,
            "Geometry/Length": log_uniform(generator, 2, longest)}


def slender_cone(generator: random.Random, _: Path) -> Entries:
    return cone(generator, generator.randint(5, 20))


def wide_cone(generator: random.Random, _: Path) -> Entries:
    return cone(generator, generator.randint(21, 80))


def capsule(generator: random.Random, base: float) -> dict[str, object]:
    return {"Geometry/Body": "capsule", "Geometry/Base radius": base,
            "Geometry/Shoulder radius": round(base * log_uniform(generator, 0.02, 0.15), 5)}


def sphere_cone(generator: random.Random, _: Path) -> Entries:
    return capsule(generator, log_uniform(generator, 1.2, 4)) | {
        "Geometry/Half angle": generator.randint(45, 75)}


def segment(generator: random.Random, _: Path) -> Entries:
    return capsule(generator, log_uniform(generator, 0.3, 0.8))


def biconic(generator: random.Random, file: Path) -> Entries:
    first = generator.randint(12, 35)
    points = flank(arc((1, 0), 1, 0, 90 - first), first, generator.uniform(2, 10))
    return table(flank(points, generator.randint(3, first - 5), generator.uniform(2, 10)), file)


def ellipse(generator: random.Random, file: Path) -> Entries:
    points = arc((1, 0), 1, 0, 90) * [log_uniform(generator, 0.3, 3), 1]
    return table(points, file, axisymmetric=generator.random() < 0.7)


def flat_face(generator: random.Random, file: Path) -> Entries:
    corner = log_uniform(generator, 0.03, 0.5)
    face = flank(np.zeros((1, 2)), 90, 1 - corner)[:-1]
    return table(flank(np.vstack([face, arc((corner, 1 - corner), corner, 0, 90)]), 0, 1), file)


def concave_corner(generator: random.Random, file: Path, mach: float, reynolds: float) -> Entries:
    """A cone that turns outwards by up to 12 degrees. A corner that separates the flow by Needham's
    criterion is refused, so the turn stays below that."""
    first, length = generator.randint(5, 25), generator.uniform(1, 6)
    points = flank(arc((1, 0), 1, 0, 90 - first), first, length)
    distance = math.radians(90 - first) + length
    separating = 80 * math.sqrt(mach) / (reynolds * distance)**0.25
    turn = generator.uniform(0.4, 1) * min(12, 0.99 * separating)
    return table(flank(points, first + turn, generator.uniform(2, 8)), file)


SHAPES: list[Callable[[random.Random, Path], Entries]] = [
    round_nose, wedge, slender_cone, wide_cone, sphere_cone, segment, biconic, ellipse, flat_face]


def make_case(seed: int, number: int, folder: Path) -> tuple[Path, Entries]:
    generator = random.Random(f"{seed} {number}")
    kind = number % (len(SHAPES) + 1)
    name = (SHAPES[kind] if kind < len(SHAPES) else concave_corner).__name__
    file = folder / f"{number:03}-{name}.prm"
    mach, temperature = log_uniform(generator, 3, 30), generator.randint(55, 300)
    wall = log_uniform(generator, 0.02, 0.9) * temperature * (1 + 0.2 * mach**2)
    reynolds, outline = log_uniform(generator, 1e4, 1e7), file.with_suffix(".csv")
    body = (SHAPES[kind](generator, outline) if kind < len(SHAPES)
            else concave_corner(generator, outline, mach, reynolds))
    entries: Entries = {
        **body, "Flow/Mach number": mach, "Flow/Reynolds number": reynolds,
        "Flow/Temperature": temperature, "Wall/Temperature": round(wall, 1),
        "Gas/Model": "perfect", "Turbulence/Model": "laminar"}
    return runs.write_case(file, entries), entries


@dataclass
class Result:
    name: str
    entries: Entries
    run: Run
    fine: Run | None = None

    def differences(self) -> Array:
        """From the finer run at each point, relative as the column local_heating_error is."""
        if self.fine is None or self.fine.summary.get("status") != "converged":
            return np.array([])
        wall, fine = self.run.table("surface.csv"), self.fine.table("surface.csv")
        heating = np.interp(wall["arc_length"], fine["arc_length"], fine["heat_flux"])
        scale = np.maximum(np.abs(heating), 0.01 * np.abs(heating).max())
        return np.asarray(np.abs(wall["heat_flux"] - heating) / scale)

    def difference(self) -> float:
        return float(max(self.differences(), default=math.nan))

    def within_estimate(self) -> Array:
        estimates = self.run.table("surface.csv")["local_heating_error"]
        return np.asarray(self.differences() <= estimates)

    def estimate(self) -> float:
        return float((self.run.summary.get("wall") or {}).get("local_heating_error") or math.nan)

    def row(self) -> Entries:
        summary = self.run.summary
        return {"Case": self.name, "Mach": self.entries["Flow/Mach number"],
                "Re": f"{self.entries['Flow/Reynolds number']:.1e}",
                "Status": " ".join([str(self.run.timing.status), *self.run.failed_checks()]),
                "Cells": summary.get("cells"), "Degree": summary.get("state_degree"),
                "Iterations": summary.get("iterations"),
                "CPU s": f"{self.run.timing.cpu_seconds:.1f}",
                "Estimate": percent(self.estimate()), "Difference": percent(self.difference())}


def try_case(options: argparse.Namespace, number: int) -> Result:
    file, entries = make_case(options.seed, number, options.output)

    def solve(suffix: str, changes: Entries) -> Run:
        folder = file.with_name(file.stem + suffix)
        stored = file.with_name(f"{folder.name}.json")
        if options.resume and stored.exists():
            timing, summary = json.loads(stored.read_text())
            return Run(folder, runs.Timing(*timing), "", summary)
        run = runs.solve(options.program, file, folder, changes, threads=1,
                         time_limit=options.time_limit)
        stored.write_text(json.dumps([astuple(run.timing), run.summary]))
        return run

    result = Result(file.stem, entries, solve("", {}))
    if result.run.timing.status == 0 and not options.no_finer_runs:
        result.fine = solve("-fine", {"Geometry/Refinement": 2})
    print(*result.row().values(), file=sys.stderr, flush=True)
    return result


def judge(results: list[Result]) -> bool:
    passed = [result for result in results if result.run.timing.status == 0]
    seconds = [result.run.timing.cpu_seconds for result in results]
    print(f"{len(passed)} of {len(results)} cases ended with status 0. Their CPU time has a "
          f"median of {np.median(seconds):.1f} s, and is at most {max(seconds):.0f} s.")
    compared = [result for result in passed if math.isfinite(result.difference())]
    differences = np.array([result.difference() for result in compared])
    within = 1.
    if compared:
        within = np.concatenate([result.within_estimate() for result in compared]).mean()
        print(f"{len(compared)} have a finer run with status 0. They differ from it by "
              f"{np.median(differences):.2%} in the median, and {differences.max():.2%} at most. "
              f"Of their wall points, {within:.2%} lie within their estimate.")
    return (len(passed) >= SHARE_THAT_MUST_PASS * len(results) and within >= SHARE_WITHIN_ESTIMATE
            and bool(np.all(differences <= 2 * WALL_ACCURACY)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", type=int, metavar="NUMBER", help="by default 0 to 99")
    parser.add_argument("--program", type=Path, default=runs.ROOT / "build/mdgice")
    parser.add_argument("--output", type=Path, default=Path("wall-trial"))
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--jobs", type=runs.positive, default=2)
    parser.add_argument("--time-limit", type=runs.positive, default=TIME_ALLOWED)
    parser.add_argument("--no-finer-runs", action="store_true")
    parser.add_argument("--resume", action="store_true", help="keep the runs that have ended")
    options = parser.parse_args()
    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lambda n: try_case(options, n), options.cases or range(100)))
    print(runs.markdown_table(result.row() for result in results))
    return 0 if judge(results) else 1


if __name__ == "__main__":
    sys.exit(main())
