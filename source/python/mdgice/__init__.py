"""Hypersonic surface heating by the moving discontinuous Galerkin method.

    result = mdgice.solve("case.prm", {"Flow/Mach number": 8})
    result.summary["stagnation"]["heat_flux"]
    result.surface["heat_flux"]
"""

import json
import numbers
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

__all__ = ["InputError", "OutputError", "Result", "SolverError", "solve"]
__version__ = _core.version

_Path = str | os.PathLike[str]
_Table = dict[str, NDArray[np.float64]]


class InputError(ValueError):
    """Bad input. The message gives the cause, the place and the remedy."""


class SolverError(RuntimeError):
    """A solve that cannot start or go on. The message says where and why."""


class OutputError(OSError):
    """A file that could not be written. The message names it and the cause."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a solve gave, in SI units. Look at `converged` before believing it."""

    summary: dict[str, Any]
    """The contents of summary.json."""

    tables: dict[str, _Table]
    """The columns of each CSV file, as in tables["line-stagnation"]["temperature"]."""

    @property
    def surface(self) -> _Table:
        """The columns of surface.csv. There are none if the case has no wall."""
        return self.tables.get("surface", {})

    @property
    def status(self) -> str:
        """As in the summary, where "reason" explains any but "converged"."""
        return str(self.summary["status"])

    @property
    def converged(self) -> bool:
        """Whether the solver converged and every check passed."""
        return self.status == "converged"

    def __repr__(self) -> str:
        return f"<mdgice.Result of {self.summary['case']!r}: {self.status}>"


def _spell(name: str, value: object, separator: str = ", ") -> str:
    """A value as a case file would have it."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if value is None:
        return ""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, numbers.Number):
        return str(value)
    if isinstance(value, Sequence):
        return separator.join(_spell(name, item) for item in value)
    raise TypeError(f"{name} cannot take a {type(value).__name__}. Give a number, a bool, a "
                    "string, a path, a sequence of these, or None.")


def _assignment(name: str, value: object) -> bytes:
    """The argument that --set would take."""
    if not isinstance(name, str):
        raise TypeError(f'An entry\'s name is a string such as "Flow/Mach number", not {name!r}.')
    # Each line to sample and each stage has commas of its own.
    has_parts = name.strip().lower().endswith(("lines", "stages"))
    return os.fsencode(f"{name}={_spell(name, value, '; ' if has_parts else ', ')}")


def solve(case: _Path | Mapping[str, object] | None = None,
          entries: Mapping[str, object] | None = None, *, output: _Path | None = None,
          overwrite: bool = False, restart: bool = False, restart_from: _Path | None = None,
          threads: int | None = None, progress: bool = False) -> Result:
    """Solves a case as the program mdgice does. By default it writes and prints nothing.

    Args:
        case: A case file, or the entries of a whole case.
        entries: Override the case as --set does, as in {"Flow/Altitude": "40 km"}. A value is a
            number, a bool, a string, a path, a sequence of these, or None to unset the entry.
        output: A folder for the program's files: the report, the fields and the checkpoint.
        overwrite: Replace another case's results in that folder.
        restart: Continue from the checkpoint in that folder, if there is one.
        restart_from: Continue from another folder or checkpoint.
        threads: The most threads to use; by default all cores.
        progress: Print the case, its stages and the verdict.

    Returns:
        The result, even of a solve that failed: see its `status`.

    Raises:
        InputError, SolverError, OutputError: With the program's message.
        KeyboardInterrupt: On Ctrl-C, once the iteration has ended and any output is written.
    """
    if isinstance(case, Mapping):
        entries = {**case, **(entries or {})}
        case = None
    if not case and not entries:
        raise InputError("There is no case. Give a case file, a dict of entries, or both.")
    if (restart or restart_from) and not output:
        raise InputError("A restart needs a folder for its results. Give one as `output`.")
    if threads is not None and threads < 1:
        raise InputError(f"`threads` is {threads}. Give at least 1, or None for all cores.")
    summary, tables = _core.solve(
        os.fsencode(case or ""), [_assignment(*entry) for entry in (entries or {}).items()],
        os.fsencode(output or ""), overwrite, restart, os.fsencode(restart_from or ""),
        threads or 0, progress)
    return Result(json.loads(summary), tables)
