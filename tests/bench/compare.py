"""Runs the benchmark's scenes alternately on our DLL, on wined3d and on any other d3d9.dll, and compares them."""

import argparse
import os
import shutil
import sys
from contextlib import nullcontext
from pathlib import Path
from statistics import geometric_mean, median
from typing import Iterable, Sequence

import pictures
from contender import DRIVERS, SHIMS, Contender, Job, RunFailed, Sample

sys.path.append(str(Path(__file__).resolve().parents[1]))
from runner.virgl import virgl_server

BUILD = Path(__file__).resolve().parents[2] / "build"
DRAW_HEAVY = ["objects", "dynamic-cube", "materials", "sprites-up", "sprites-buffer", "shaders"]
GAME_LIKE = ["game-fixed", "game-shaders"]
SCENES = [*DRAW_HEAVY, "fill", "large-meshes", "texture-streaming", *GAME_LIKE, "discard"]
STUDIES = ["limit", "scaling", "states", "startup", "switches"]
# Each speed option, and where it gains most.
SWITCHES = {
    "filter_state": ("shaders", "noop"),
    "merge_draws": ("objects", "noop"),
    "merge_textures": ("game-fixed", "radeonsi"),
    "number_draws": ("game-fixed", "radeonsi"),
    "direct_vertices": ("discard", "noop"),
    "cull_meshes": ("dynamic-cube", "llvmpipe"),
    "pool_buffers": ("objects", "noop"),
    "stream_small_draws": ("sprites-up", "noop"),
    "persistent_rings": ("shaders", "noop"),
    "batch_commands": ("objects", "noop"),
    "early_flush": ("large-meshes", "llvmpipe"),
    "lend_back_buffer": ("dynamic-cube", "llvmpipe"),
    "blit_present": ("texture-streaming", "llvmpipe"),
    "simd": ("texture-streaming", "noop"),
}
# A program with a shelf is always numbered, which would hide the gain.
BESIDE_SWITCH = {"number_draws": "merge_textures=off;"}
DXVK = Path("/usr/lib/dxvk/wine64/d3d9.dll.so")
# By the version of Wine. The no-op driver of the Mesa that comes with Wine 10 hangs.
DEFAULT_DRIVERS = {8: ["llvmpipe", "noop"], 10: ["llvmpipe", "virgl", *SHIMS]}
COLUMN = 14


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"what to run (all): the scenes {', '.join(SCENES)}; draw-heavy (the first six); limit (objects against "
        "instanced OpenGL); scaling (objects with ten times the draws); states (new states and new shaders, cold and "
        "warm); startup (first frame and peak memory); switches (what each speed option gains)",
    )
    parser.add_argument(
        "--driver",
        action="append",
        choices=DRIVERS,
        help="llvmpipe and noop; with WINE_VERSION=10 llvmpipe, virgl, radeonsi and nouveau; system is your GPU",
    )
    parser.add_argument("--wine", type=int, choices=DEFAULT_DRIVERS, default=8, help=argparse.SUPPRESS)
    parser.add_argument("--dll", action="append", default=[], type=Path, help="another d3d9.dll to compare")
    parser.add_argument("--library", action="append", default=[], type=Path, help="another libd3d9.so, for the GPUs")
    parser.add_argument("--bits", choices=["32", "64"], help="32, unless 32-bit code is emulated")
    parser.add_argument("--rounds", type=int, help="runs of each, of which the median counts (5)")
    parser.add_argument("--seconds", type=float, help="length of a run (2)")
    parser.add_argument("--quick", action="store_true", help="one round of half a second")
    options = parser.parse_intermixed_args()

    for part in set(options.parts) - {*SCENES, *STUDIES, "draw-heavy"}:
        parser.error(f"there is no part '{part}'")
    for dll in options.dll + options.library:
        if not dll.is_file():
            parser.error(f"there is no file {dll}")
    if any(value is not None and value <= 0 for value in (options.rounds, options.seconds)):
        parser.error("--rounds and --seconds must be above 0")
    if "draw-heavy" in options.parts:
        options.parts += DRAW_HEAVY
    options.parts = options.parts or SCENES + STUDIES
    options.driver = options.driver or DEFAULT_DRIVERS[options.wine]
    if options.wine != 10 and {"virgl", *SHIMS} & set(options.driver):
        parser.error("virgl, radeonsi and nouveau need `make bench WINE_VERSION=10`")
    options.rounds = options.rounds or (1 if options.quick else 5)
    options.seconds = options.seconds or (0.5 if options.quick else 2)
    if not options.bits and os.environ.get("D3D9GL_EMULATED_I386"):
        print("This machine only emulates 32-bit code, which would distort the times: measuring 64-bit programs.")
        options.bits = "64"
    options.bits = options.bits or "32"
    return options


def print_row(label: str, cells: Iterable[str], remark: str = "") -> None:
    print(f"{label:<22}{''.join(cell.rjust(COLUMN) for cell in cells)}  {remark}".rstrip(), flush=True)


def print_heading(title: str, contenders: Sequence[Contender]) -> None:
    print(f"\n{title}")
    print_row("", [each.name for each in contenders] + [f"vs {each.name}" for each in contenders[1:]])


def print_costs(label: str, costs: Sequence[float], remark: str = "") -> None:
    """The first cost is ours, so a ratio above 1 means that we are ahead."""
    print_row(label, [f"{cost:.2f}" for cost in costs] + [f"{cost / costs[0]:.2f}x" for cost in costs[1:]], remark)


class Comparison:
    def __init__(self, options: argparse.Namespace) -> None:
        self.rounds: int = options.rounds
        self.seconds: float = options.seconds
        self.all_same = True
        self.folder = BUILD / "bench"
        programs, wine = BUILD / f"win{options.bits}", os.environ[f"WINE{options.bits}"]
        shutil.rmtree(self.folder, ignore_errors=True)

        dlls = {"d3d9gl": programs / "d3d9.dll", "wined3d": None}
        for number, dll in enumerate(options.dll, 1):
            print(f"other{number} is {dll}")
            dlls[f"other{number}"] = dll
        self.layers = [
            Contender(name, self.folder / name, wine, programs / "bench.exe", dll) for name, dll in dlls.items()
        ]
        self.opengl = Contender("OpenGL", self.folder / "OpenGL", wine, programs / "instanced-gl.exe", None)
        self.dxvk: list[Contender] = []
        if options.wine == 10:
            self.dxvk = [Contender("DXVK", self.folder / "DXVK", wine, programs / "bench.exe", DXVK)]
        if set(SHIMS) & set(options.driver):
            self.prepare_natives(options.library)

    def prepare_natives(self, others: Sequence[Path]) -> None:
        programs, folder = BUILD / "native", self.folder / "native"
        libraries = {"d3d9gl": programs / "libd3d9.so"}
        for number, library in enumerate(others, 1):
            print(f"library{number} is {library}")
            libraries[f"library{number}"] = library
        self.natives = [Contender(name, folder / name, None, programs / "bench", so) for name, so in libraries.items()]
        self.native_opengl = Contender("OpenGL", folder / "OpenGL", None, programs / "level-gl", libraries["d3d9gl"])

    def layers_on(self, driver: str) -> list[Contender]:
        """DXVK draws with lavapipe, which is llvmpipe under Vulkan."""
        if driver in SHIMS:
            return self.natives
        return self.layers + (self.dxvk if driver == "llvmpipe" else [])

    def alternate(self, runs: Sequence[tuple[Contender, Job]]) -> list[list[Sample]]:
        """The samples of each run. Taking turns, and reversing the order, spreads any drift of the machine evenly."""
        samples: list[list[Sample]] = [[] for _ in runs]
        for turn in range(self.rounds):
            for index, (contender, job) in list(enumerate(runs))[:: -1 if turn % 2 else 1]:
                samples[index].append(contender.run(job))
        return samples

    def frame_times(self, runs: Sequence[tuple[Contender, Job]]) -> list[float]:
        return [median(sample.frame_ms for sample in samples) for samples in self.alternate(runs)]

    def cpu_costs(self, runs: Sequence[tuple[Contender, Job]]) -> list[float]:
        return [median(sample.cpu_ms for sample in samples) for samples in self.alternate(runs)]

    def check_pictures(self, job: Job, contenders: Sequence[Contender]) -> str:
        if not job.picture:
            return ""
        verdicts = [
            pictures.compare(contenders[0].picture(job.scene), other.picture(job.scene)) for other in contenders[1:]
        ]
        self.all_same &= all(same for same, _ in verdicts)
        return "picture " + ", ".join(remark for _, remark in verdicts)

    def compare_scene(self, scene: str, driver: str, contenders: Sequence[Contender]) -> list[float]:
        job = Job(scene, driver, self.seconds, picture=driver != "noop")
        times = self.frame_times([(contender, job) for contender in contenders])
        print_costs(scene, times, self.check_pictures(job, contenders))
        return times

    def scenes(self, scenes: Sequence[str], driver: str) -> None:
        layers = self.layers_on(driver)
        print_heading(f"{driver}: milliseconds a frame", layers)
        times = {scene: self.compare_scene(scene, driver, layers) for scene in scenes}
        heavy = [times[scene] for scene in scenes if scene in DRAW_HEAVY]
        if len(heavy) > 1:
            means = [geometric_mean(column) for column in zip(*heavy)]
            print_costs("geometric mean", means, f"of {len(heavy)} draw-heavy scenes")
        if layers[-1] in self.dxvk and len(scenes) > 1:
            lead = geometric_mean(min(wined3d, dxvk) / ours for ours, wined3d, *_, dxvk in times.values())
            print(f"Against the faster peer in each scene: {lead:.2f}x, the geometric mean of {len(scenes)}.")

    def cpu_times(self, scenes: Sequence[str], driver: str) -> None:
        """The hand-written OpenGL draws the picture that both of the game-like scenes draw."""
        print_heading(f"{driver}: milliseconds of CPU time a frame, of all threads", [*self.natives, self.native_opengl])
        for scene in scenes:
            contenders = self.natives + ([self.native_opengl] if scene in GAME_LIKE else [])
            costs = self.cpu_costs([(contender, Job(scene, driver, self.seconds)) for contender in contenders])
            gap = [] if scene in GAME_LIKE else [""]
            print_row(scene, [f"{cost:.2f}" for cost in costs] + gap + [f"{cost / costs[0]:.2f}x" for cost in costs[1:]])

    def limit(self, driver: str) -> None:
        contenders = [self.layers[0], self.opengl]
        print_heading(f"{driver}: milliseconds a frame, against hand-written instanced OpenGL", contenders)
        ours, opengl = self.compare_scene("objects", driver, contenders)
        print(f"Our frame takes {ours / opengl:.2f} times as long.")

    def scaling(self, driver: str) -> None:
        print_heading(f"{driver}: milliseconds a frame as the draws grow", self.layers)
        jobs = [Job("objects", driver, self.seconds, scale) for scale in (1, 10)]
        times = self.frame_times([(layer, job) for job in jobs for layer in self.layers])
        few, many = times[: len(self.layers)], times[len(self.layers) :]
        print_costs("2,000 objects", few)
        print_costs("20,000 objects", many)
        print_row("growth", [f"{after / before:.2f}x" for before, after in zip(few, many)])

    def switches(self, drivers: Sequence[str]) -> None:
        print("\nMilliseconds a frame with one speed option off")
        print_row("", ["on", "off", "off over on"])
        for name, (scene, driver) in SWITCHES.items():
            if driver in drivers:
                settings = [f"{BESIDE_SWITCH.get(name, '')}{name}={value}" for value in ("on", "off")]
                ours = self.layers_on(driver)[0]
                runs = [(ours, Job(scene, driver, self.seconds, options=setting)) for setting in settings]
                measure = self.cpu_costs if driver in SHIMS else self.frame_times
                print_costs(name, measure(runs), f"{scene}, {driver}")

    def cold_and_warm(self, job: Job) -> dict[str, list[list[Sample]]]:
        """For each layer, its runs with Mesa's cache and its own emptied, and the runs straight after those."""
        layers = self.layers_on(job.driver)
        runs: dict[str, list[list[Sample]]] = {cache: [[] for _ in layers] for cache in ("cold", "warm")}
        for _ in range(self.rounds):
            for index, layer in enumerate(layers):
                layer.clear_caches()
                for samples in runs.values():
                    samples[index].append(layer.run(job))
        return runs

    def states(self, driver: str) -> None:
        contenders = self.layers_on(driver)
        for scene, news in ("states", "200 new shader states"), ("new-shaders", "100 shaders, created a second before"):
            print_heading(f"{driver}: milliseconds for a frame with {news}", contenders)
            job = Job(scene, driver, picture=driver not in SHIMS)
            for cache, layers in self.cold_and_warm(job).items():
                times = [median(sample.first_frame_ms for sample in samples) for samples in layers]
                print_costs(f"{cache} cache", times, self.check_pictures(job, contenders) if cache == "warm" else "")

    def startup(self, driver: str) -> None:
        contenders = self.layers_on(driver)
        print_heading(f"{driver}: from the start of the process to the first frame of objects", contenders)
        for cache, layers in self.cold_and_warm(Job("objects", driver)).items():
            print_costs(f"{cache} cache, ms", [median(sample.start_ms for sample in samples) for samples in layers])
        layers = self.alternate([(layer, Job("objects", driver, self.seconds)) for layer in contenders])
        peaks = [median(sample.peak_mib for sample in samples) for samples in layers]
        print_costs("peak memory, MiB", peaks, "resident, over a whole run")

    def run(self, parts: Sequence[str], driver: str) -> None:
        if scenes := [scene for scene in SCENES if scene in parts]:
            (self.cpu_times if driver in SHIMS else self.scenes)(scenes, driver)
        studies = {} if driver in SHIMS else {"limit": self.limit, "scaling": self.scaling}
        # The no-op driver generates no code, so it says nothing about compiling.
        if driver != "noop":
            studies |= {"states": self.states, "startup": self.startup}
        for name, study in studies.items():
            if name in parts:
                study(driver)


def main() -> int:
    options = parse_arguments()
    comparison = Comparison(options)
    print(f"{options.bits}-bit, 640x480, {os.cpu_count()} cores; medians of {options.rounds} x {options.seconds} s.")
    print("A ratio is the other's cost over ours: above 1, d3d9gl is ahead.")

    for driver in options.driver:
        with virgl_server(comparison.folder / "virgl.log") if driver == "virgl" else nullcontext():
            comparison.run(options.parts, driver)
    if "switches" in options.parts:
        comparison.switches(options.driver)

    if not comparison.all_same:
        print(f"\nSome pictures differ, so their times mean nothing. They are in {comparison.folder}.")
    return 0 if comparison.all_same else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as failure:
        sys.exit(str(failure))
