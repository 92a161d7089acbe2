"""Runs the program and reads its results, for the trial, the benchmark and the regression tests."""

import argparse
import json
import os
import subprocess
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import oracles
from oracles import Array

ROOT = Path(__file__).resolve().parent.parent

# Entries of a case file, as {"Flow/Mach number": 8}.
Entries = Mapping[str, object]


@dataclass(frozen=True)
class Flow:
    """Air, as a perfect gas, over a round nose. Temperatures are in kelvin."""

    body: oracles.Body
    mach: float
    reynolds: float
    temperature: float
    wall_temperature: float

    def entries(self) -> Entries:
        return {"Flow/Mach number": self.mach, "Flow/Reynolds number": self.reynolds,
                "Flow/Temperature": self.temperature, "Wall/Temperature": self.wall_temperature,
                "Gas/Model": "perfect", "Turbulence/Model": "laminar"}

    def reference_stanton(self) -> float:
        return oracles.reference_stanton(
            self.body, self.mach, self.reynolds, self.wall_temperature / self.temperature,
            oracles.Gas(sutherland=110 / self.temperature))


# The flows of prm/cylinder/mach17*.prm and prm/sphere/mach5.prm.
CYLINDER = Flow("cylinder", 17.6, 376930, 293.15, 2.5 * 293.15)
SPHERE = Flow("sphere", 5, 3.775e6, 293.15, 1.308 * 293.15)


@dataclass(frozen=True)
class Timing:
    """How a process ended, and what it cost. A negative status is the signal that ended it."""

    status: int
    seconds: float
    cpu_seconds: float
    memory_mb: float


def execute(command: Sequence[str], log: Path, time_limit: float = 86400) -> Timing:
    """Runs `command` with its output in `log`; kills it after `time_limit` seconds."""
    log.parent.mkdir(parents=True, exist_ok=True)
    start = time.perf_counter()
    with log.open("w") as stream, subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream) as process:
        timer = threading.Timer(time_limit, process.kill)
        timer.daemon = True
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
    return Timing(process.returncode, time.perf_counter() - start, usage.ru_utime + usage.ru_stime,
                  usage.ru_maxrss / 1024)


@dataclass(frozen=True)
class Run:
    """One finished run of the program. The summary is empty if it wrote none."""

    folder: Path
    timing: Timing
    log: str
    summary: dict[str, Any]

    def stagnation(self, name: str) -> float:
        """NaN if the run did not get as far as this value."""
        value = (self.summary.get("stagnation") or {}).get(name)
        return np.nan if value is None else float(value)

    def check(self, name: str) -> float:
        """A check's value, or NaN."""
        value = (self.summary.get("checks") or {}).get(name, {}).get("value")
        return np.nan if value is None else float(value)

    def failed_checks(self) -> list[str]:
        checks = self.summary.get("checks") or {}
        return [name for name, check in checks.items() if not check["passed"]]

    def table(self, name: str) -> Any:
        """One of the CSV files, as an array with a field per column."""
        return np.genfromtxt(self.folder / name, delimiter=",", names=True)

    def wall_heating(self, coordinate: str, points: Array) -> Array:
        """The Stanton number where the column `coordinate` of surface.csv takes these values."""
        surface = np.sort(self.table("surface.csv"), order=coordinate)
        return np.interp(points, surface[coordinate], surface["stanton_number"])

    def asymmetry(self) -> float:
        """The largest difference between the two sides within 80 degrees, over the nose's value."""
        heating = self.wall_heating("angle", np.linspace(-80, 80, 641))
        return float(np.max(np.abs(heating - heating[::-1])) / self.stagnation("stanton_number"))

    def variation(self) -> float:
        """The widest range of heating among the points of one angle, over the nose's value.

        The points are on both sides and at any span or azimuth, up to 90 degrees. A smooth curve
        takes out the trend within each band of one degree. Wider bands would also count wiggles
        along the meridian.
        """
        surface = self.table("surface.csv")
        angles, heating = np.abs(surface["angle"]), surface["stanton_number"]
        squares = (angles / angles.max())**2
        rest = heating - np.polyval(np.polyfit(squares, heating, 6), squares)
        bands = (rest[np.abs(angles - middle) < 0.5] for middle in np.arange(0, 90, 0.25))
        widest = max(np.ptp(band) for band in bands if band.size > 0)
        return float(widest / self.stagnation("stanton_number"))


def launcher(ranks: int) -> list[str]:
    """Open MPI's command to start so many ranks, whatever the number of cores."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]


def solve(program: Path, case: Path, folder: Path, entries: Entries | None = None,
          threads: int | None = None, time_limit: float = 86400, ranks: int = 1) -> Run:
    """Solves `case`, changed by `entries`, from the start. The log is written beside `folder`."""
    command = [str(program), str(case), "--output", str(folder), "--overwrite"]
    if ranks > 1:
        command = launcher(ranks) + command
    if threads is not None:
        command += ["--threads", str(threads)]
    for name, value in (entries or {}).items():
        command += ["--set", f"{name}={value}"]
    summary, log = folder / "summary.json", folder.with_name(folder.name + ".log")
    summary.unlink(missing_ok=True)
    timing = execute(command, log, time_limit=time_limit)
    return Run(folder, timing, log.read_text(errors="replace"),
               json.loads(summary.read_text()) if summary.exists() else {})


def write_case(path: Path, entries: Entries) -> Path:
    sections: dict[str, str] = {}
    for key, value in entries.items():
        section, name = key.split("/")
        sections[section] = sections.get(section, "") + f"  set {name} = {value}\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"subsection {name}\n{text}end\n" for name, text in sections.items()))
    return path


def markdown_table(rows: Iterable[Mapping[str, object]]) -> str:
    """A table with a column for each key of any row."""
    rows = list(rows)
    columns = list(dict.fromkeys(key for row in rows for key in row))
    lines = [columns, ["---"] * len(columns)]
    lines += [[str(row.get(column, "")) for column in columns] for row in rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def percent(fraction: float, sign: str = "") -> str:
    return "" if np.isnan(fraction) else f"{fraction:{sign}.2%}"


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def make_parser(description: str, output: str) -> argparse.ArgumentParser:
    """The options that the trial and the benchmark share."""
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help="by default all")
    parser.add_argument("--program", type=Path, default=ROOT / "build/mdgice",
                        help="by default build/mdgice")
    parser.add_argument("--output", type=Path, default=Path(output),
                        help="the folder for all runs; by default %(default)s")
    return parser


def parse_options(parser: argparse.ArgumentParser, groups: Iterable[str]) -> argparse.Namespace:
    options = parser.parse_args()
    known = list(groups)
    for group in options.groups:
        if group not in known:
            parser.error(f"there is no group {group!r}; choose from {', '.join(known)}")
    options.groups = options.groups or known
    options.program = options.program.resolve()
    if not (options.program.is_file() and os.access(options.program, os.X_OK)):
        parser.error(f"{options.program} is not a program; build it with contrib/run --version")
    return options
