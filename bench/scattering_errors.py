#!/usr/bin/env python3
"""Remakes the rates of misses and false warnings in docs/scattering.md:  bench/scattering_errors.py build/momus

Each result is set against the EFIE or the PMCHWT on the same facets, extrapolated from edges cut in 1, 2 and 3.
It takes about five minutes of one core, and fails if a result is over 1 dB off without a warning.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scattering_bodies import CLOSED, DIELECTRIC, OPEN, Triangle, as_obj

WAVENUMBERS = (0.15, 1, 3, 5)
DIRECTIONS = ("--monostatic", "20:90:35,0:70:70", "--polarization", "both")
MATERIALS = (("--permittivity", "2.5"), ("--permittivity", "6-2j", "--permeability", "1.5"))
WRONG, RIGHT, WARNING = 1.0, 0.5, 0.7  # dB; the last is the command's own limit


@dataclass
class Run:
    group: str
    name: str
    error: float
    estimate: float
    has_other_warning: bool


def scatter(momus: str, *arguments: object) -> dict[str, Any]:
    command = [momus, "scatter", *map(str, arguments), *DIRECTIONS, "--json"]
    result: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return result


def fields(result: dict[str, Any]) -> list[list[complex]]:
    return [[complex(*part) for part in run["far_field"].values()] for run in result["sweep"]]


def length(field: list[complex]) -> float:
    return math.hypot(*map(abs, field))


def converged(whole: list[complex], halves: list[complex], thirds: list[complex]) -> float:
    """The RCS by Richardson's extrapolation, with the order from 1 to 3 that fits best."""
    first = length([b - a for a, b in zip(whole, halves, strict=True)])
    second = length([b - a for a, b in zip(halves, thirds, strict=True)])
    orders = (tenths / 10 for tenths in range(10, 31))
    order = min(orders, key=lambda p: abs(second * (1 - 2**-p) - first * (2**-p - 3**-p)))
    limit = [b + (b - a) / (1.5**order - 1) for a, b in zip(halves, thirds, strict=True)]
    return 4 * math.pi * length(limit) ** 2


def runs_on(momus: str, name: str, body: list[Triangle], groups: dict[str, tuple[str, ...]]) -> Iterator[Run]:
    """`groups` has the flags of each equation. The first is the reference."""
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder) / "body.obj"
        mesh.write_text(as_obj(body))
        for k in WAVENUMBERS:
            results = {group: scatter(momus, mesh, "--k", k, *flags) for group, flags in groups.items()}
            reference = next(iter(groups))
            finer = (scatter(momus, mesh, "--k", k, *groups[reference], "--subdivide", n, "--no-estimate") for n in (2, 3))
            truths = list(map(converged, fields(results[reference]), *map(fields, finer)))
            for group, result in results.items():
                other = any("may be off" not in warning for warning in result["warnings"])
                for run, truth in zip(result["sweep"], truths, strict=True):
                    if truth > 1e-12 * max(truths):  # or it vanishes by symmetry
                        error = abs(10 * math.log10(run["backscatter_m2"] / truth))
                        place = f"{name}, k = {k}, from {run['theta']},{run['phi']}, {run['polarization']}"
                        yield Run(group, place, error, run["error_estimate_db"], other)


def all_runs(momus: str) -> Iterator[Run]:
    for name, body in CLOSED.items():
        groups: dict[str, tuple[str, ...]] = {
            f"{kind.upper()}, closed": ("--operator", kind) for kind in ("efie", "mfie", "cfie")
        }
        yield from runs_on(momus, name, body, groups)
    for name, body in OPEN.items():
        yield from runs_on(momus, name, body, {"EFIE, open": ()})
    for name, body in DIELECTRIC.items():
        for material in MATERIALS:
            yield from runs_on(momus, f"{name} of {material[1]}", body, {"PMCHWT": material})


def row(label: str, runs: list[Run]) -> str:
    wrong = [run for run in runs if run.error > WRONG]
    right = [run for run in runs if run.error < RIGHT]
    cells = (
        label,
        len(runs),
        len(wrong),
        sum(run.estimate <= WARNING and not run.has_other_warning for run in wrong),
        sum(run.estimate <= WARNING for run in wrong),
        len(right),
        f"{sum(run.estimate > WARNING for run in right) / len(right):.0%}",
        f"{sum(run.estimate > WARNING or run.has_other_warning for run in right) / len(right):.0%}",
        f"{statistics.median(run.estimate / run.error for run in runs):.1f}",
        f"{sum(run.estimate < run.error for run in runs) / len(runs):.0%}",
    )
    return "| " + " | ".join(map(str, cells)) + " |"


def report(runs: list[Run]) -> bool:
    print(
        "| equation | runs | over 1 dB off | with no warning | with a low estimate | within 0.5 dB | with a high estimate "
        "| with any warning | median estimate / error | estimate below error |\n" + "| --- " * 10 + "|"
    )
    for group in dict.fromkeys(run.group for run in runs):
        print(row(group, [run for run in runs if run.group == group]))
    print(row("all", runs))
    missed = [run for run in runs if run.error > WRONG and run.estimate <= WARNING]
    for run in missed:
        print(run)
    return all(run.has_other_warning for run in missed)


if __name__ == "__main__":
    sys.exit(0 if report(list(all_runs(sys.argv[1]))) else 1)
