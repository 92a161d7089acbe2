import numpy as np
from numpy.typing import NDArray

version: str


def solve(file: bytes, entries: list[bytes], output: bytes, overwrite: bool, restart: bool,
          restart_from: bytes, threads: int, progress: bool
          ) -> tuple[str, dict[str, dict[str, NDArray[np.float64]]]]:
    ...
