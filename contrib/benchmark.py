#!/usr/bin/python3
"""Times the program, and prints a Markdown table for each group. Run it on an idle machine.

  cases          the shipped cases from start to finish, and the program's start alone
  threads        a capsule and the regular cylinder on one thread and on several, phase by phase
  factorisation  one matrix of the regular cylinder, by patches of cells and by MUMPS alone
  scaling        the cost of an iteration at degree 3, with ten times the cells
  peer           error along the wall against CPU seconds, beside SU2, as peer.png

The exit status is 1 if a run that should converge does not.
"""

import argparse
import os
import platform
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import peer.compare
import runs
from runs import Entries, Run

Row = dict[str, object]

REGULAR = "cylinder/mach17-regular"
CAPSULE = "capsule/sphere-cone-70"

# The targets on two cores: how many runs should fit in the baseline's time, and megabytes.
TARGETS = {"cylinder/mach17": (140, 220), "sphere/mach5": (140, 220), CAPSULE: (100, 250),
           "flight/entry": (6, 500), "turbulent/capsule": (20, 500), REGULAR: (8, 600),
           "sphere/mach5-incidence": (4, 1500), f"{CAPSULE}-incidence": (3 / 2, 3000),
           "flight/aeroshell-incidence": (1 / 2, 8000), "interaction/flare": (5 / 2, 2000),
           "flight/sphere": (70, 250), "flight/reacting-sphere": (20, 500)}

# The phase of summary.json that counts as assembly.
ASSEMBLY = "linearization"


def processor() -> str:
    details = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    return f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores"


def phases(run: Run) -> dict[str, float]:
    return {name: seconds for name, seconds in run.summary["phase_seconds"].items() if seconds > 0}


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.failures: list[str] = []

    def solve(self, name: str, case: Path, threads: int, entries: Entries | None = None) -> Run:
        """The fastest of the repeats, since other load only ever adds time."""
        print(f"Running {name}", file=sys.stderr, flush=True)
        folder = self.options.output / name
        run = min((runs.solve(self.options.program, case, folder, entries, threads)
                   for _ in range(self.options.repeats)), key=lambda run: run.timing.seconds)
        if not run.summary and run.timing.status != 0:
            sys.exit(f"{name} ended with status {run.timing.status}:\n{run.log[-2000:]}")
        return run

    @cache
    def shipped(self, case: str, threads: int) -> Run:
        name = f"{case.replace('/', '-')}-{threads}"
        run = self.solve(name, runs.ROOT / f"prm/{case}.prm", threads)
        if run.timing.status != 0:
            self.failures.append(name)
        return run

    def helper(self, name: str, command: list[str]) -> tuple[runs.Timing, Path]:
        print(f"Running {name}", file=sys.stderr, flush=True)
        log = self.options.output / f"{name}.log"
        timing = runs.execute(command, log)
        if timing.status != 0:
            sys.exit(f"{name} ended with status {timing.status}: see {log}")
        return timing, log

    def cases(self) -> Iterator[Row]:
        def cost(timing: runs.Timing) -> Row:
            return {"Seconds": f"{timing.seconds:.2f}", "CPU seconds": f"{timing.cpu_seconds:.1f}",
                    "MB": f"{timing.memory_mb:.0f}"}

        baseline = None
        if self.options.baseline:
            baseline, _ = self.helper("baseline", ["sh", "-c", self.options.baseline])
        for case, (times, megabytes) in TARGETS.items():
            run = self.shipped(case, self.options.threads)
            row = {"Case": case, "Cells": run.summary.get("cells", ""),
                   "Degree": run.summary.get("state_degree", ""),
                   "Iterations": run.summary.get("iterations", ""), **cost(run.timing)}
            if baseline:
                row["Baselines"] = f"{run.timing.seconds / baseline.seconds:.2g}"
                row["Target"] = f"{1 / times:.2g}, {megabytes} MB"
            yield row
        for arguments in (["--version"], ["--check", str(runs.ROOT / "prm/cylinder/mach17.prm")]):
            timings = [self.helper(arguments[0][2:], [str(self.options.program), *arguments])[0]
                       for _ in range(self.options.repeats)]
            yield {"Case": arguments[0], **cost(min(timings, key=lambda timing: timing.seconds))}
        if baseline:
            yield {"Case": "baseline", **cost(baseline)}

    def threads(self) -> Iterator[Row]:
        def seconds(run: Run) -> dict[str, float]:
            rest = run.timing.seconds - sum(phases(run).values())
            return {**phases(run), "the rest": rest, "whole run": run.timing.seconds}

        rows: dict[str, Row] = {}
        for case in (CAPSULE, REGULAR):
            one, many = (seconds(self.shipped(case, n)) for n in (1, self.options.threads))
            for phase in one:
                rows.setdefault(phase, {"Phase": phase.replace("_", " ")}).update({
                    f"Share in {case}": f"{many[phase] / many['whole run']:.0%}",
                    f"Speed-up in {case}": f"{one[phase] / many[phase]:.2f}"})
        yield from rows.values()

    def factorisation(self) -> Iterator[Row]:
        build = self.options.program.parent
        self.helper("factorisation-build",
                    ["cmake", "--build", str(build), "--target", "factorisation"])
        _, log = self.helper("factorisation",
                             [str(build / "factorisation"), str(self.options.threads)])
        for line in log.read_text().splitlines():
            yield {"One factorisation": " ".join(line.split())}

    def iteration_cost(self, divisions: int) -> dict[str, float]:
        """Of a few steps with the mesh free. They need not converge."""
        name = f"scaling-{divisions}"
        case = runs.write_case(self.options.output / f"{name}.prm", {
            "Geometry/Body": "cylinder", "Geometry/Grid": "regular",
            "Geometry/Divisions along": divisions, "Geometry/Divisions across": divisions,
            "Geometry/Grading": 1.1 ** (14 / divisions),
            **runs.Flow("cylinder", 5, 10, 293.15, 732.875).entries(),
            "Solver/Stages": "Degree = 3, Iterations = 8, Window = 8, Sufficient residual = 0"})
        run = self.solve(name, case, self.options.threads)
        iterations = run.summary["iterations"]
        return {"Cells": run.summary["cells"],
                "Assembly (ms per iteration)": 1000 * phases(run)[ASSEMBLY] / iterations,
                "All phases (ms per iteration)": 1000 * sum(phases(run).values()) / iterations,
                "Memory (MB)": run.timing.memory_mb}

    def scaling(self) -> Iterator[Row]:
        small, large = self.iteration_cost(14), self.iteration_cost(44)
        for quantity in small:
            yield {"Quantity": quantity, "14 x 14": f"{small[quantity]:.0f}",
                   "44 x 44": f"{large[quantity]:.0f}",
                   "Ratio": f"{large[quantity] / small[quantity]:.1f}"}

    def peer(self) -> Iterator[Row]:
        return peer.compare.rows(self.options)


def main() -> None:
    parser = runs.make_parser(__doc__, "output/benchmark")
    add = parser.add_argument
    add("--threads", type=runs.positive, default=2, help="by default %(default)s")
    add("--repeats", type=runs.positive, default=1, help="report the fastest of so many runs")
    add("--baseline", metavar="COMMAND", help="a shell command to time just before the cases")
    add("--run-peer", action="store_true",
        help="install and run SU2, in place of its history recorded on an AMD EPYC core")
    options = runs.parse_options(parser, ("cases", "threads", "factorisation", "scaling", "peer"))

    benchmark = Benchmark(options)
    report = f"{processor()}; {options.threads} threads unless stated.\n"
    print(report, end="")
    for group in options.groups:
        part = f"\n### {group.capitalize()}\n\n{runs.markdown_table(getattr(benchmark, group)())}"
        print(part, end="", flush=True)
        report += part
    (options.output / "benchmark.md").write_text(report)
    if benchmark.failures:
        sys.exit(f"These runs did not converge: {', '.join(benchmark.failures)}")


if __name__ == "__main__":
    main()
