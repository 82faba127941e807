#!/usr/bin/env python3
"""Remakes the figures of docs/distributed.md, on this machine alone: distributed.py BUILD/momus_scatter_mpi."""

import argparse
import json
import os
import pathlib
import resource
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

LAUNCHER = (
    "mpirun --quiet --allow-run-as-root --oversubscribe --bind-to none --mca plm isolated --mca pml ob1 "
    "--mca btl self,vader --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo"
)
AS_RANK = "--as-rank"
ENTRY_BYTES = 16


class Measurement(NamedTuple):
    seconds: float
    peak_bytes: int  # of the largest rank
    unknowns: int
    backscatter: float


def run_as_rank(folder: str, command: list[str]) -> int:
    """Stands between the launcher and one rank, to note its peak memory."""
    status = subprocess.call(command)
    kibibytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    pathlib.Path(folder, str(os.getpid())).write_text(str(1024 * kibibytes))
    return status


def measure(program: str, ranks: int, source: str) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        command = [*LAUNCHER.split(), "-n", str(ranks), sys.executable, __file__, AS_RANK, folder]
        start = time.perf_counter()
        problem = [source, "--k", "2", "--no-estimate", "--json"]
        result = json.loads(subprocess.check_output([*command, program, *problem]))
        seconds = time.perf_counter() - start
        peak = max(int(path.read_text()) for path in pathlib.Path(folder).iterdir())
    return Measurement(seconds, peak, result["unknowns"], result["backscatter_m2"])


def factorisation_flops(unknowns: int) -> float:
    return 8 / 3 * unknowns**3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--source", default="sphere:12")
    given = parser.parse_args()

    runs = {ranks: measure(os.path.abspath(given.program), ranks, given.source) for ranks in (1, 2, 4)}
    one, two = runs[1], runs[2]
    matrix = ENTRY_BYTES * one.unknowns**2
    print(f"{given.source}, k = 2: {one.unknowns} unknowns, a matrix of {matrix / 1e6:.0f} MB\n")
    print(
        "| ranks | share of the matrix (MB) | peak of a rank (MB) | seconds | efficiency | RCS against one rank |"
    )
    print("| --- | --- | --- | --- | --- | --- |")
    for ranks, run in runs.items():
        has_cores = ranks <= len(os.sched_getaffinity(0))
        timing = (
            f"{run.seconds:.1f} | {one.seconds / run.seconds / ranks:.0%}"
            if has_cores
            else "too few cores | "
        )
        difference = abs(run.backscatter / one.backscatter - 1)
        print(
            f"| {ranks} | {matrix / ranks / 1e6:.0f} | {run.peak_bytes / 1e6:.0f} | {timing} | {difference:.0e} |"
        )

    rate = factorisation_flops(two.unknowns) / two.seconds / 2
    unknowns, cores = 10**6, 8192
    print(
        f"\nEstimate, not measured: {unknowns} unknowns on {cores} cores, at the {rate / 1e9:.0f} Gflop/s a core "
        f"of the two-rank run, take {factorisation_flops(unknowns) / rate / cores / 3600:.1f} hours and "
        f"{ENTRY_BYTES * unknowns**2 / cores / 1e9:.1f} GB of matrix a core."
    )


if __name__ == "__main__":
    if sys.argv[1:2] == [AS_RANK]:
        sys.exit(run_as_rank(sys.argv[2], sys.argv[3:]))
    main()
