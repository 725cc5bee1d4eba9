#!/usr/bin/env python3
"""Runs test steps that make has built, side by side, and totals their results."""

import argparse
import os
import shutil
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from runner import conformance, glsl, robustness, suites
from runner.common import OUTPUT, ROOT, Outcome, Result

Step = Callable[[list[str]], list[Result]]

STEPS: dict[str, Step] = {
    "unit": suites.run_unit,
    "product": suites.run_product,
    "fuzz": robustness.run_fuzzers,
    "stress": robustness.run_stress,
    "threads": robustness.run_threads,
    "soak": robustness.run_soak,
    "address-space": robustness.run_address_space,
    **{name: partial(conformance.run, target) for name, target in conformance.TARGETS.items()},
}
WINE_STEPS = {"product", "soak", "address-space"}
WINE_STEPS |= {name for name, target in conformance.TARGETS.items() if target.loader}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="+", choices=STEPS, metavar="STEP", help=", ".join(STEPS))
    parser.add_argument("--cases", nargs="*", default=[], metavar="NAME", help="only tests whose names start so")
    return parser.parse_args()


def restart_with_display_and_wine(steps: list[str]) -> None:
    """Replaces this process with one that has what the steps need, unless it has that already."""
    if WINE_STEPS.intersection(steps) and "WINE64" not in os.environ:
        wrapper = [str(ROOT / "scripts/with-wine")]
    elif steps != ["unit"] and not os.environ.get("DISPLAY"):
        wrapper = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]
    else:
        return
    os.execvp(wrapper[0], [*wrapper, sys.executable, *sys.argv])


def isolate_environment() -> None:
    """Keeps the user's settings out of the tests, and the tests' caches out of the user's home."""
    # With D3D9GL_HEADLESS, a nested scripts/with-wine would stop the Wine server under the other steps.
    for name in ("CONFIG", "CONFIG_FILE", "LOG", "HUD", "CAPTURE", "HEADLESS"):
        os.environ.pop(f"D3D9GL_{name}", None)
    for folder in (OUTPUT / "cache", glsl.DUMPS):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    os.environ["XDG_CACHE_HOME"] = str(OUTPUT / "cache")
    os.environ["MESA_SHADER_CACHE_DIR"] = str(OUTPUT / "mesa-cache")


def run_step(name: str, step: Step, cases: list[str]) -> list[Result]:
    start = time.monotonic()
    results = step(cases)
    report = [
        f"{result.outcome.name} {name} {result.name}" + "".join(f"\n    {line.strip()}" for line in result.details)
        for result in results
        if result.outcome is not Outcome.PASS
    ]
    totals = Counter(result.outcome for result in results)
    summary = ", ".join(f"{totals[outcome]} {outcome.value}" for outcome in Outcome if totals[outcome])
    report.append(f"{name}: {summary or 'nothing to run'} ({time.monotonic() - start:.0f} s)\n")
    print("\n".join(report), end="", flush=True)
    return results


def main() -> int:
    arguments = parse_arguments()
    restart_with_display_and_wine(arguments.steps)
    os.chdir(ROOT)
    isolate_environment()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        runs = [pool.submit(run_step, name, STEPS[name], arguments.cases) for name in arguments.steps]
    results = [result for run in runs for result in run.result()]
    for name in filter(conformance.TARGETS.__contains__, arguments.steps):
        results += run_step(f"{name} screen", partial(STEPS[name], on_screen=True), arguments.cases)
    if any(name in conformance.TARGETS and conformance.TARGETS[name].dumps_shaders for name in arguments.steps):
        results += run_step("glsl", glsl.run, arguments.cases)
    totals = Counter(result.outcome for result in results)
    print(f"{totals[Outcome.PASS]} passed, {totals[Outcome.FAIL]} failed")
    return 1 if totals[Outcome.FAIL] or not results else 0


if __name__ == "__main__":
    sys.exit(main())
