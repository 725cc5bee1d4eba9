"""Checks the GLSL that the library wrote during the run with the reference compiler, which is stricter than Mesa."""

import subprocess
from pathlib import Path

from .common import OUTPUT, ROOT, Outcome, Result

DUMPS = OUTPUT / "shaders"
STAGES = (".vert", ".geom", ".frag")


def errors_of(files: list[Path]) -> list[str]:
    # The extension is specified for GLSL 1.40 and later, but glslang knows its variables only from 4.40.
    newer = {file for file in files if "GL_ARB_shader_draw_parameters" in file.read_text()}
    errors: list[str] = []
    for group, flags in ((set(files) - newer, []), (newer, ["--glsl-version", "440"])):
        names = sorted(str(file.relative_to(ROOT)) for file in group)
        if names:
            command = ["glslangValidator", *flags, *names]
            process = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
            lines = (process.stdout + process.stderr).splitlines() or ["no message"]
            # Each file's name is printed, whether or not errors follow it.
            followed = (line for line, after in zip(lines, [*lines[1:], ""]) if line not in names or "ERROR" in after)
            errors += filter(None, followed) if process.returncode else []
    return errors


def run(cases: list[str]) -> list[Result]:
    results: list[Result] = []
    for stage in STAGES:
        files = list(DUMPS.glob(f"*{stage}"))
        errors = errors_of(files) if files else ["the library wrote no such shader"]
        if files or not cases:
            results.append(Result(f"*{stage}", Outcome.FAIL if errors else Outcome.PASS, errors[:40]))
    return results
