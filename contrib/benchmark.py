#!/usr/bin/python3
"""Times the program, and prints a Markdown table for each group. Run it on an idle machine.

  cases          the regular cylinder and the two ten-line cases, from start to finish
  threads        the regular cylinder on one thread and on several, phase by phase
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
from runs import Entries, Run, percent

Row = dict[str, object]

REGULAR = "cylinder/mach17-regular"
CASES = {REGULAR: runs.CYLINDER, "cylinder/mach17": runs.CYLINDER, "sphere/mach5": runs.SPHERE}

# The phase of summary.json that counts as assembly.
ASSEMBLY = "linearization"


def processor() -> str:
    details = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    return f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores"


def heating_error(run: Run, case: str) -> float:
    return run.stagnation("stanton_number") / CASES[case].reference_stanton() - 1


def phases(run: Run) -> dict[str, float]:
    return dict(run.summary["phase_seconds"])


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
        if not run.summary:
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
        baseline = None
        if self.options.baseline:
            baseline, _ = self.helper("baseline", ["sh", "-c", self.options.baseline])
        for case in CASES:
            run = self.shipped(case, self.options.threads)
            row = {"Case": case, "Shock": run.summary["shock"], "Status": run.summary["status"],
                   "Cells": run.summary["cells"], "Degree": run.summary["state_degree"],
                   "Iterations": run.summary["iterations"],
                   "Error": percent(heating_error(run, case), "+"),
                   "Seconds": f"{run.timing.seconds:.1f}",
                   "CPU seconds": f"{run.timing.cpu_seconds:.1f}",
                   "MB": f"{run.timing.memory_mb:.0f}"}
            if baseline:
                row["Over baseline"] = f"{run.timing.seconds / baseline.seconds:.3f}"
            yield row
        if baseline:
            yield {"Case": "baseline", "Seconds": f"{baseline.seconds:.1f}",
                   "MB": f"{baseline.memory_mb:.0f}"}

    def threads(self) -> Iterator[Row]:
        def seconds(run: Run) -> dict[str, float]:
            rest = run.timing.seconds - sum(phases(run).values())
            return {**phases(run), "the rest": rest, "whole run": run.timing.seconds}

        one, many = (seconds(self.shipped(REGULAR, n)) for n in (1, self.options.threads))
        for phase in one:
            yield {"Phase": phase.replace("_", " "), "Seconds on one thread": f"{one[phase]:.1f}",
                   f"On {self.options.threads}": f"{many[phase]:.1f}",
                   "Speed-up": f"{one[phase] / many[phase]:.2f}" if many[phase] else ""}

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
