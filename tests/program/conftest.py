"""Fixtures for tests that run the real program, whose path is in the variable MDGICE."""
import csv
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
import runs

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("MDGICE", ROOT / "build" / "mdgice"))

CYLINDER = """\
subsection Geometry
  set Body = cylinder
end
subsection Flow
  set Mach number     = 17.6
  set Reynolds number = 376930
  set Temperature     = 293.15
end
subsection Wall
  set Temperature = 732.875
end
set Gas/Model = perfect
"""

# Small enough to solve in three dimensions.
SPHERE = """\
set Geometry/Body = sphere
set Geometry/Refinement = 0.5
set Flow/Mach number = 5
set Flow/Reynolds number = 400
set Flow/Temperature = 300
set Wall/Temperature = 400
set Gas/Model = perfect
set Solver/Accuracy = 0.1
set Solver/Maximum degree = 4
"""


@dataclass
class Result:
    """How a run of the program ended."""

    status: int
    out: str
    err: str
    folder: Path

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    def table(self, name):
        """The rows of a CSV file of the output, as dictionaries."""
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def expect(self, status, *phrases):
        """Asserts the exit status, and that each phrase was printed."""
        text = self.out + self.err
        assert self.status == status, text
        for phrase in phrases:
            assert phrase in text, text
        return self

    def expect_refusal(self, *phrases):
        """Asserts exit status 2 and one message that holds each phrase."""
        self.expect(2)
        assert self.err.count("Error: ") == 1, self.err
        for phrase in phrases:
            assert phrase in self.err[self.err.index("Error: "):], self.err


class Program:
    """Runs mdgice in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def start(self, *arguments, settings=(), output="out", threads=1, ranks=None, wrapper=(),
              **options):
        """Starts a run. Each of `settings` goes to --set, and `options` go to Popen."""
        command = [*(runs.launcher(ranks) if ranks else []), *wrapper, PROGRAM]
        command += map(str, arguments)
        command += [f"--set={setting}" for setting in settings]
        command += ["--output", output] if output else []
        command += ["--threads", str(threads)] if threads else []
        defaults = dict(cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                        stdin=subprocess.DEVNULL, encoding="utf-8")
        process = subprocess.Popen(command, **{**defaults, **options})
        process.folder = self.folder / (output or "")
        return process

    @staticmethod
    def finish(process, timeout=3600):
        try:
            out, err = process.communicate(timeout=timeout)
        finally:
            process.kill()
        return Result(process.returncode, out or "", err or "", process.folder)

    @staticmethod
    def wait_for(process, name):
        """Waits until a running program has written a file."""
        while not (process.folder / name).exists():
            assert process.poll() is None, process.communicate()
            time.sleep(0.005)

    def __call__(self, *arguments, timeout=3600, **options):
        return self.finish(self.start(*arguments, **options), timeout)

    def check(self, text=CYLINDER, *arguments, **options):
        """Runs --check on a case file with these contents."""
        self.write("case.prm", text)
        return self("case.prm", "--check", *arguments, timeout=120, **options)


@pytest.fixture
def mdgice(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="module")
def shared_mdgice(tmp_path_factory):
    """For a run whose results several tests of a file look at."""
    return Program(tmp_path_factory.mktemp("shared"))
