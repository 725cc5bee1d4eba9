"""Runs one row. This process is already on the row's system, with a display of its own."""

import os
import re
from dataclasses import replace
from pathlib import Path

from .. import conformance
from ..common import OUTPUT, ROOT, Outcome, Result, Run, narrowed, run_logged, verdict
from ..conformance import Target
from ..virgl import virgl_server
from .rows import Ending, Row, System

FOLDERS = OUTPUT / "drivers"
FIRST_CASE = "raster.scissor"
TOO_OLD_CASE = "too_old.no_device_is_made"
DEMO_MODES = {"fixed": [], "shader": ["--shader"]}
DEMO_ARGUMENTS = ["--size", "320x180", "--sky-size", "64", "--time", "1"]
MOCK_LINE = "mock: "
# The library says this of any slow driver, so it depends on the machine's load.
IMPATIENCE = "has kept the program waiting"
# A failed check, a warning about the case's calls, and drm-shim's remark on a question that it cannot answer.
HARMLESS_WITHOUT_PIXELS = re.compile(r"  \S|t\d+:f\d+:(fixme|warn):|DRM_IOCTL_GET_CAP: unhandled")


def program_of(row: Row, name: str) -> str:
    return f"build/win64/{name}.exe" if row.system is System.WINE_10 else f"build/native/{name}"


def target_of(row: Row, cache: str = "cache") -> Target:
    folder = FOLDERS / row.name
    has_own_cases = row.mock or row.ending is Ending.NO_DEVICE
    environment = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe", "MOCK_DRIVER": row.mock or "faultless"}
    if row.ending is Ending.NO_PIXELS:
        environment = {"MESA_SHADER_CACHE_DIR": str(folder / "mesa-cache")}
    return Target(
        row.name,
        program_of(row, "driver-cases" if has_own_cases else "conformance"),
        loader="WINE64" if row.system is System.WINE_10 else "",
        dumps=folder / "shaders",
        options=";".join(filter(None, (f"shader_cache_dir={(folder / cache).relative_to(ROOT)}", row.options))),
        environment=environment | row.environment,
        output=folder,
    )


def start(target: Target, case: str, debug: str = "", options: str = "") -> Run:
    environment = target.full_environment(options) | {"D3D9GL_DEBUG": debug}
    return run_logged([*target.command(), case], environment, target.output / "starts.log")


def missing(patterns: tuple[str, ...], lines: list[str]) -> list[str]:
    return [f"no line matches '{pattern}'" for pattern in patterns if not any(re.search(pattern, x) for x in lines)]


def errors_in(lines: list[str]) -> list[str]:
    return [line for line in lines if re.match(r"t\d+:f\d+:(err|fixme):", line) and IMPATIENCE not in line]


def check_first_start(row: Row, target: Target) -> Result:
    """The driver is the one meant, and the user is told of a broken path in one line, and of nothing else."""
    process = start(target, TOO_OLD_CASE if row.ending is Ending.NO_DEVICE else FIRST_CASE, "+init")
    complaints = missing(row.signs, process.lines)
    errors = errors_in(process.lines)
    if row.ending is not Ending.NO_DEVICE:
        complaints += missing((r"init: video memory: ",), process.lines)
    if row.broken_extension:
        complaints += missing((rf"err:init: .*{row.broken_extension}\b.*fails the self-check",), errors)
    if len(errors) != int(bool(row.broken_extension) or row.ending is Ending.NO_DEVICE):
        complaints.append(f"{len(errors)} lines are errors")
    if process.status != 0 and row.ending is not Ending.NO_PIXELS:
        complaints.append(process.ending)
    shown = [line for line in process.lines if "fast path on" not in line]
    return verdict("start.first", complaints and shown + complaints)


def check_verdict_is_kept(row: Row, target: Target) -> list[Result]:
    """A second start does not repeat the self-check, unless it is asked to."""
    is_off = f"off: {row.broken_extension} ", "^PASS"
    later = start(target, FIRST_CASE, "+init,+shader").lines
    repeated = start(target, FIRST_CASE, "+init", "self_check=always").lines
    repetition = [line for line in later if re.search("self-check: ran|compiling program", line)]
    if "program_binary" in row.broken_extension:
        repetition = [line for line in repetition if "compiling" not in line]
    return [
        verdict("start.later", repetition + missing((*is_off, "verdicts are remembered"), later)),
        verdict("start.checked_again", missing((*is_off, "self-check: ran", *row.proofs), repeated)),
    ]


def check_fault_does_harm(row: Row) -> Result:
    """Without the self-check, some case of the row must go wrong."""
    target = target_of(row, cache="unchecked-cache")
    for group in reversed(row.groups):
        # The second start loads what the first has stored.
        for _ in range(1 + ("binary" in row.broken_extension)):
            if start(target, group, options="self_check=off").status == 1:
                return verdict("start.unchecked", [])
    return verdict("start.unchecked", ["every case passes without the self-check, so the mock proves nothing"])


def without_pixels(result: Result) -> Result:
    """Checks fail where nothing is drawn. A crash still counts, and so does any word of the driver or the library."""
    foreign = [line for line in result.details if not HARMLESS_WITHOUT_PIXELS.match(line) and IMPATIENCE not in line]
    return verdict(result.name, foreign) if foreign or result.outcome is not Outcome.SKIP else result


def with_one_line_for_each_loss(result: Result) -> Result:
    strikes, errors = result.details.count(f"{MOCK_LINE}strike"), errors_in(result.details)
    if result.name.startswith("loss.") and [":err:device:" in line for line in errors] != [True] * strikes:
        return verdict(result.name, [*result.details, f"expected {strikes} lines of err:device and no other error"])
    return result


def run_cases(row: Row, target: Target, cases: list[str]) -> list[Result]:
    chosen = narrowed(row.groups, cases)
    if not chosen:
        return []
    results = conformance.run(target, chosen) + conformance.run(target, chosen, on_screen=True)
    if not cases:
        empty = [group for group in row.groups if not any(result.name.startswith(group) for result in results)]
        results += [verdict(f"({group})", ["the row names this group, which has no case"]) for group in empty]
    return list(map(without_pixels if row.ending is Ending.NO_PIXELS else with_one_line_for_each_loss, results))


def draw_demo(row: Row) -> None:
    target = replace(target_of(row), program=program_of(row, "cubemap"))
    for mode, arguments in DEMO_MODES.items():
        picture = (target.output / f"demo-{mode}.png").relative_to(ROOT)
        command = [*target.command()[:-1], *DEMO_ARGUMENTS, *arguments, "--screenshot", str(picture)]
        run_logged(command, target.full_environment(""), target.output / "demo.log")


def run_checks(row: Row, cases: list[str]) -> list[Result]:
    target = target_of(row)
    results = [check_first_start(row, target)]
    if row.ending is Ending.NO_DEVICE:
        return results
    if row.broken_extension:
        results += check_verdict_is_kept(row, target)
    if row.draws_demo and narrowed(("demo.",), cases):
        draw_demo(row)
    results += run_cases(row, target, cases)
    if row.proofs and not cases:
        lines = [line for log in target.output.glob("*.log") for line in log.read_text(errors="replace").splitlines()]
        results.append(verdict("mock.was_met", missing(row.proofs, [x for x in lines if x.startswith(MOCK_LINE)])))
    if row.broken_extension and not row.has_fallback and not cases:
        results.append(check_fault_does_harm(row))
    return results


def run(row: Row, cases: list[str]) -> list[Result]:
    if not row.serves_virgl:
        return run_checks(row, cases)
    with virgl_server(FOLDERS / row.name / "server.log"):
        return run_checks(row, cases)
