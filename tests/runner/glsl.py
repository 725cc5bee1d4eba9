"""Checks the GLSL that the library wrote during the run with the reference compiler, which is stricter than Mesa."""

import subprocess
from pathlib import Path

from .common import OUTPUT, ROOT, Outcome, Result

DUMPS = OUTPUT / "shaders"
STAGES = (".vert", ".geom", ".frag")


def errors_of(files: list[Path]) -> list[str]:
    names = [str(file.relative_to(ROOT)) for file in files]
    process = subprocess.run(["glslangValidator", *names], capture_output=True, text=True, check=False)
    return (process.stdout + process.stderr).splitlines() or ["no message"] if process.returncode else []


def run(cases: list[str]) -> list[Result]:
    results: list[Result] = []
    for stage in STAGES:
        files = sorted(DUMPS.glob(f"*{stage}"))
        if not files and not cases:
            results.append(Result(f"*{stage}", Outcome.FAIL, ["the library wrote no such shader"]))
        elif files and errors_of(files):
            details = [line for file in files for line in errors_of([file])]
            results.append(Result(f"*{stage}", Outcome.FAIL, details[:40]))
        elif files:
            results.append(Result(f"*{stage}", Outcome.PASS))
    return results
