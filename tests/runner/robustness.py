"""The steps that run the programs of tests/fuzz and tests/stress."""

import re
from dataclasses import replace
from itertools import product

from . import conformance, glsl
from .common import OUTPUT, ROOT, Result, fresh_folder, fresh_log, is_selected, narrowed, run_logged, verdict
from .conformance import Target

# How many numbered inputs each fuzzer gets.
FUZZERS = {"bytecode": 2000, "layout": 5000, "options": 2000, "cache": 2000, "dds": 5000, "shaders": 150, "calls": 40}
# Mesa then checks every call and compiles every program, but draws nothing.
FUZZ_ENVIRONMENT = {"GALLIUM_NOOP": "1", "MESA_SHADER_CACHE_DISABLE": "true"}

# With threads of its own, llvmpipe keeps as many frames in memory as happened to be waiting at once.
IN_STEP_DRIVER = {"LP_NUM_THREADS": "0"}
STRESS = Target("stress", "build/asan/stress", environment=IN_STEP_DRIVER)
# Mesa, LLVM, Xlib and SDL are not instrumented, so ThreadSanitizer cannot see how they synchronise.
THREADS = Target(
    "threads", "build/tsan/stress", environment=IN_STEP_DRIVER | {"TSAN_OPTIONS": "ignore_noninstrumented_modules=1"}
)
SOAK = Target("soak", "build/native/stress", environment=IN_STEP_DRIVER | {"SOAK_IN_FULL": "1"})
WINE_SOAK = replace(SOAK, name="soak-win64", program="build/win64/stress.exe", loader="WINE64", is_d3d9gl=False)


def run_fuzzers(cases: list[str]) -> list[Result]:
    log, dumps = fresh_log("fuzz"), fresh_folder(OUTPUT / "fuzz-shaders")
    environment = FUZZ_ENVIRONMENT | {"D3D9GL_CONFIG": f"dump_shaders={dumps.relative_to(ROOT)}"}
    results: list[Result] = []
    for name, count in FUZZERS.items():
        if is_selected(f"fuzz.{name}", cases):
            process = run_logged(["build/asan/fuzz", name, str(count)], environment, log)
            results.append(verdict(f"fuzz.{name}", [] if process.status == 0 else [*process.lines[:39], process.ending]))
    if files := list(dumps.iterdir()):
        results.append(verdict("fuzz.glsl", glsl.errors_of(files)))
    return results


def run_cases(target: Target, groups: tuple[str, ...], cases: list[str]) -> list[Result]:
    """Those cases of a stress program that are in one of the groups."""
    chosen = narrowed(groups, cases)
    return conformance.run(target, chosen) if chosen else []


def run_stress(cases: list[str]) -> list[Result]:
    return run_cases(STRESS, ("memory.", "soak."), cases)


def run_threads(cases: list[str]) -> list[Result]:
    return run_cases(THREADS, ("threads.",), cases)


def run_soak(cases: list[str]) -> list[Result]:
    results: list[Result] = []
    for target in SOAK, WINE_SOAK:
        for result in run_cases(target, ("soak.",), cases):
            print(*(f"{target.name}:{line}" for line in result.details if "after" in line), flush=True)
            results.append(replace(result, name=f"{target.name} {result.name}"))
    return results


def fill_address_space(program: str, case: str, is_d3d9gl: bool) -> tuple[int, list[str]]:
    """How many textures the program got, and what went wrong."""
    target = Target("address-space", f"build/win32/{program}.exe", "WINE32", is_d3d9gl)
    log = fresh_log(f"{program}-{case}-{'d3d9gl' if is_d3d9gl else 'wined3d'}")
    environment = {"WINEDLLOVERRIDES": "d3d9=n" if is_d3d9gl else "d3d9=b", **conformance.WIN32_DRIVER}
    process = run_logged([*target.command(), f"address_space.{case}"], environment, log)
    output = "\n".join(process.lines)
    counts = re.findall(r"(\d+) textures", output)
    return int(counts[-1]) if counts else 0, [] if "1 passed" in output else [*process.lines[-10:], process.ending]


def run_address_space(cases: list[str]) -> list[Result]:
    results: list[Result] = []
    for program, case in product(("address_space", "address_space_large"), ("undrawn", "drawn", "refused")):
        name = f"{program}.{case}"
        if is_selected(name, cases):
            ours, errors = fill_address_space(program, case, True)
            theirs, _ = fill_address_space(program, case, False)
            print(f"{name}: {ours} textures of 4 MB; {theirs} on wined3d", flush=True)
            results.append(verdict(name, errors))
    return results
