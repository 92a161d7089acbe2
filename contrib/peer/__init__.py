"""The benchmark's comparison with SU2, a finite-volume code. See doc/evidence.md."""
