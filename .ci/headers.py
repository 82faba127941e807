"""Compiles each header alone. Usage: headers.py SCRATCH JOBS COMPILER [FLAG...]

A header starts from a precompiled one that it includes anyway, so a missing include still shows.
"""

import functools
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[1] / "include"
# Slow to parse and widely included. A header starts from the first of these that it includes.
PRECOMPILED = [
    "momus/verify/diagnosis/inquiry.hpp",
    "momus/verify/comparison/reference.hpp",
    "momus/assembly/assemble.hpp",
    "momus/assembly/rwg_space.hpp",
    "momus/core/matrix.hpp",
    "momus/geometry/triangle_mesh.hpp",
    "momus/core/error.hpp",
]


@functools.cache
def included_by(header: str) -> frozenset[str]:
    """The library's headers that this one includes, directly or not."""
    direct = re.findall(r"^#include <(momus/.+)>", (INCLUDE / header).read_text("utf-8"), re.MULTILINE)
    return frozenset(direct).union(*map(included_by, direct))


def main(scratch: Path, jobs: int, compiler: list[str]) -> int:
    def source_of(header: str, suffix: str) -> Path:
        return (scratch / header.replace("/", "-")).with_suffix(suffix)

    def compiles(header: str, suffix: str, *flags: str) -> bool:
        source = source_of(header, suffix)
        source.write_text(f"#include <{header}>\n", "utf-8")
        return subprocess.run([*compiler, *flags, source], check=False).returncode == 0

    def precompiles(header: str) -> bool:
        flags = ["-fpch-instantiate-templates"] if "clang" in compiler[0] else []
        return compiles(header, ".hpp", *flags, "-o", str(source_of(header, ".hpp.gch")))

    def stands_alone(header: str) -> bool:
        start = next((start for start in PRECOMPILED if start in included_by(header)), None)
        flags = ["-include", str(source_of(start, ".hpp")), "-Winvalid-pch"] if start else []
        return compiles(header, ".cpp", *flags, "-fsyntax-only")

    scratch.mkdir(parents=True, exist_ok=True)
    headers = sorted(path.relative_to(INCLUDE).as_posix() for path in INCLUDE.rglob("*.hpp"))
    with ThreadPoolExecutor(jobs) as pool:
        passed = all(list(pool.map(precompiles, PRECOMPILED))) and all(list(pool.map(stands_alone, headers)))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]))
