"""Runs the conformance program on one build and driver, starting it again after a crash or a hang."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import expectations, glsl
from .common import OUTPUT, ROOT, Outcome, Result, Run, fresh_log, is_selected, run_logged

WINED3D_FAILURES = ROOT / "tests/conformance/wined3d-failures.txt"
PROGRESS_LINE = re.compile(r"(RUN|PASS|FAIL|SKIP) +(\S+)")
TOTALS_LINE = re.compile(r"\d+ skipped, \d+ passed, \d+ failed")
DRIVER_COMPLAINT = re.compile(r"err:gl:|err:shader: the driver refuses")
# Else the clock would decide whether a case meets a lean or a general program. A target or a case may overrule it.
LEAN_PROGRAMS = "background_compile=off"
SCREEN_CASES = "screen."  # these need the display and the focus to themselves


@dataclass(frozen=True)
class Target:
    name: str
    program: str
    loader: str = ""  # the environment variable that names Wine's loader
    is_d3d9gl: bool = True
    dumps: Path | None = None  # the folder for the generated GLSL
    options: str = ""
    environment: dict[str, str] = field(default_factory=dict)
    groups: tuple[str, ...] = ("",)  # the starts of the names of its cases
    output: Path = OUTPUT  # the folder for its logs

    def command(self) -> list[str]:
        loader = [os.environ[self.loader]] if self.loader else []
        return [*loader, self.program, *(["--require-d3d9gl"] if self.is_d3d9gl else [])]

    def traits(self) -> set[str]:
        """The headings that apply to it in the lists of expected results."""
        driver = (os.environ | self.environment).get("GALLIUM_DRIVER", "llvmpipe")
        is_emulated = self.loader == "WINE32" and "D3D9GL_EMULATED_I386" in os.environ
        return {self.name, *(["softpipe"] if driver == "softpipe" else []), *(["qemu"] if is_emulated else [])}

    def full_environment(self, case_options: str) -> dict[str, str]:
        dump = f"dump_shaders={self.dumps.relative_to(ROOT)}" if self.dumps else ""
        return {
            "D3D9GL_CONFIG": ";".join(filter(None, (LEAN_PROGRAMS, self.options, dump, case_options))),
            "D3D9GL_DEBUG": ",".join(filter(None, ("warn+gl", os.environ.get("D3D9GL_DEBUG")))),
            "WINEDLLOVERRIDES": "d3d9=n" if self.is_d3d9gl else "d3d9=b",
            **self.environment,
        }


NATIVE = "build/asan/conformance"
OPTIONAL_EXTENSIONS = """
    GL_ARB_buffer_storage GL_ARB_clip_control GL_ARB_get_program_binary GL_ARB_separate_shader_objects
    GL_ARB_shader_draw_parameters GL_ARB_texture_filter_anisotropic GL_ARB_texture_gather
    GL_ARB_texture_mirror_clamp_to_edge GL_EXT_texture_compression_s3tc GL_EXT_texture_filter_anisotropic
    GL_EXT_texture_mirror_clamp GL_EXT_texture_sRGB GL_EXT_texture_sRGB_decode GL_KHR_debug GL_NVX_gpu_memory_info
    GL_EXT_texture_compression_s3tc_srgb GL_KHR_robustness GL_ARB_sample_shading GL_ARB_base_instance GL_ARB_multi_bind
    GL_ARB_multi_draw_indirect GL_ARB_vertex_attrib_binding
""".split()
PLAIN_GL33 = {
    "MESA_GL_VERSION_OVERRIDE": "3.3",
    "MESA_GLSL_VERSION_OVERRIDE": "330",
    "MESA_EXTENSION_OVERRIDE": " ".join(f"-{name}" for name in OPTIONAL_EXTENSIONS),
}
FIXED_FUNCTION = tuple(
    f"{group}." for group in "cube dither fog light output point random raster sampler scale shader skinning stage".split()
)
SOFTPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "softpipe"}
# Under emulation llvmpipe takes three times as long as softpipe, since most draws bring a new shader.
WIN32_DRIVER = SOFTPIPE if "D3D9GL_EMULATED_I386" in os.environ and "GALLIUM_DRIVER" not in os.environ else {}
TARGETS = {
    target.name: target
    for target in (
        Target("native", NATIVE, dumps=glsl.DUMPS),
        Target(
            "gl33",
            NATIVE,
            dumps=glsl.DUMPS,
            options="disable_extensions=all",
            environment=PLAIN_GL33,
        ),
        Target("general", NATIVE, dumps=glsl.DUMPS, options="force_general=on", groups=FIXED_FUNCTION),
        Target("softpipe", NATIVE, environment=SOFTPIPE),
        Target("win64", "build/win64/conformance.exe", "WINE64"),
        Target("win32", "build/win32/conformance.exe", "WINE32", environment=WIN32_DRIVER),
        Target("wined3d", "build/win64/conformance.exe", "WINE64", is_d3d9gl=False),
    )
}


def parse(process: Run) -> list[Result]:
    """One result for each case that began, and one more if the program went wrong outside any case."""
    results: list[Result] = []
    running: Result | None = None
    outside: list[str] = []
    for line in process.lines:
        match = PROGRESS_LINE.fullmatch(line)
        if not match:
            (running.details if running else outside).append(line)
        elif match[1] == "RUN":
            running = Result(match[2], Outcome.FAIL)
            results.append(running)
        elif running:
            if not any(map(DRIVER_COMPLAINT.search, running.details)):
                running.outcome = Outcome[match[1]]
            running = None
    if running:
        running.details.append(process.ending)
        return results
    finished = any(map(TOTALS_LINE.fullmatch, outside))
    expected_status = int(any(line.startswith("FAIL ") for line in process.lines))
    if not finished or process.status != expected_status or any(map(DRIVER_COMPLAINT.search, outside)):
        results.append(Result("(between cases)", Outcome.FAIL, [*outside, process.ending]))
    return results


def run_group(target: Target, options: str, names: list[str], log: Path) -> list[Result]:
    selection = target.output / f"{target.name}.cases"
    command = [*target.command(), "--from", str(selection.relative_to(ROOT))]
    results: list[Result] = []
    while names:
        selection.write_text("\n".join(names))
        results += parse(run_logged(command, target.full_environment(options), log))
        begun = {result.name for result in results}
        if begun.isdisjoint(names):
            break
        names = [name for name in names if name not in begun]
    return results


def judge_wined3d(results: list[Result], listed_cases: list[str], cases: list[str]) -> list[Result]:
    """A listed case must fail, and must exist."""
    known = set(re.findall(r"^([\w.]+):", WINED3D_FAILURES.read_text(), re.MULTILINE))
    for result in results:
        if result.name in known and result.outcome is Outcome.FAIL:
            result.outcome = Outcome.PASS
        elif result.name in known:
            result.outcome = Outcome.FAIL
            result.details.append(f"{WINED3D_FAILURES.name} lists this case, but it did not fail")
    stale = sorted(name for name in known.difference(listed_cases) if is_selected(name, cases))
    return results + [Result(name, Outcome.FAIL, [f"only {WINED3D_FAILURES.name} has this case"]) for name in stale]


def in_virtual_desktop(target: Target) -> Target:
    """A copy of the program that Wine runs in a desktop window, which has display modes whatever the X server has."""
    program = shutil.copy(target.program, Path(target.program).with_stem("conformance-desktop"))
    wine, quiet = os.environ["WINE64"], {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    for key, name, value in (
        (rf"AppDefaults\{program.name}\Explorer", "Desktop", "conformance"),
        (r"Explorer\Desktops", "conformance", "1024x768"),
    ):
        subprocess.run([wine, "reg", "add", rf"HKCU\Software\Wine\{key}", "/v", name, "/d", value, "/f"], **quiet)
    # All desktops of one Wine server share one list of modes.
    for argument in "--kill", "--wait", "--persistent=5":
        subprocess.run(["wineserver", argument], **quiet)
    subprocess.run([wine, "wineboot"], env=os.environ | {"DISPLAY": ""}, **quiet)
    return replace(target, program=str(program))


def run(target: Target, cases: list[str], on_screen: bool = False) -> list[Result]:
    """Runs either the screen cases, which nothing else may run beside, or all the others."""
    log = fresh_log(f"{target.name}-screen" if on_screen else target.name, target.output)
    listing = run_logged([*target.command(), "--list"], target.full_environment(""), log)
    if listing.status != 0:
        return [Result("(start)", Outcome.FAIL, [*listing.lines, listing.ending])]
    # The library reads its options once, so each set of them needs a process of its own.
    groups: dict[str, list[str]] = {}
    for match in filter(None, (re.fullmatch(r"(\w+\.\w+) ?(.*)", line) for line in listing.lines)):
        name, options = match.groups()
        if is_selected(name, cases) and name.startswith(target.groups) and (target.is_d3d9gl or not options):
            groups.setdefault(options, []).append(name)
    listed = [name for names in groups.values() for name in names]
    groups = {key: [name for name in names if name.startswith(SCREEN_CASES) == on_screen] for key, names in groups.items()}
    if on_screen and target.loader and any(groups.values()):
        target = in_virtual_desktop(target)
    left_out = expectations.not_run(target.traits()).intersection(name for names in groups.values() for name in names)
    results = [Result(name, Outcome.SKIP) for name in sorted(left_out)]
    for options, names in groups.items():
        results += run_group(target, options, [name for name in names if name not in left_out], log)
    if not target.is_d3d9gl:
        results = judge_wined3d(results, listed, cases)
    return results if on_screen else results + expectations.stale_entries(target.traits(), listed, cases)
