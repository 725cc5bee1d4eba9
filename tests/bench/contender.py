"""Starts a benchmark program on one implementation, and collects what it measures."""

import os
import shutil
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

DRIVERS = {
    "llvmpipe": {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"},
    "noop": {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe", "GALLIUM_NOOP": "1"},
    "virgl": {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "virpipe"},
    "radeonsi": {"SDL_VIDEODRIVER": "offscreen", "LD_PRELOAD": "libamdgpu_noop_drm_shim.so"},
    "nouveau": {"SDL_VIDEODRIVER": "offscreen", "LD_PRELOAD": "libnouveau_noop_drm_shim.so", "NOUVEAU_CHIPSET": "c0"},
    "system": {},
}
#: Drivers for a GPU that is not there. They do all of the CPU's work and give no pixels, and only to native programs.
SHIMS = ("radeonsi", "nouveau")
PATIENCE_SECONDS = 900


class RunFailed(Exception):
    pass


@dataclass(frozen=True)
class Job:
    scene: str
    driver: str
    seconds: float = 0
    scale: int = 1
    picture: bool = False
    options: str = ""


@dataclass(frozen=True)
class Sample:
    first_frame_ms: float
    frame_ms: float
    #: Of all threads, for a frame of a native program.
    cpu_ms: float
    #: From the start of the process to the end of its first frame.
    start_ms: float
    peak_mib: float


class Contender:
    """A program and its Direct3D in a folder of their own, which also holds their shader caches and pictures."""

    def __init__(self, name: str, folder: Path, wine: Optional[str], program: Path, dll: Optional[Path]) -> None:
        self.name = name
        self.folder = folder
        self._command = [wine, program.name] if wine else [f"./{program.name}"]
        self._drive = "Z:" if wine else ""
        self._override = "d3d9=n" if dll else "d3d9=b"
        self._caches = folder / "caches"
        self.clear_caches()
        shutil.copy(program, folder)
        if dll:
            shutil.copy(dll, folder / ("d3d9.dll" if wine else "libd3d9.so"))

    def clear_caches(self) -> None:
        shutil.rmtree(self._caches, ignore_errors=True)
        self._caches.mkdir(parents=True)

    def picture(self, scene: str) -> Path:
        return self.folder / f"{scene}.ppm"

    def _environment(self, job: Job) -> dict[str, str]:
        driver = job.driver
        settings = [
            os.environ.get("D3D9GL_CONFIG"),
            job.options,
            "self_check=off" if driver in SHIMS else "",
            f"shader_cache_dir={self._drive}{self._caches}/d3d9gl-{driver}",
        ]
        return {
            **os.environ,
            **DRIVERS[driver],
            "WINEDLLOVERRIDES": self._override,
            "D3D9GL_CONFIG": ";".join(filter(None, settings)),
            "MESA_SHADER_CACHE_DIR": f"{self._caches}/mesa-{driver}",
            "DXVK_STATE_CACHE_PATH": f"Z:{self._caches}",
            "DXVK_LOG_LEVEL": "none",
        }

    def run(self, job: Job) -> Sample:
        command = [*self._command, job.scene, "--seconds", str(job.seconds), "--scale", str(job.scale)]
        if job.picture:
            command += ["--picture", self.picture(job.scene).name]
        log_path = self.folder / f"{job.scene}.log"
        values: dict[str, float] = {}

        started = time.monotonic()
        with log_path.open("w") as log, subprocess.Popen(
            command, cwd=self.folder, env=self._environment(job), stdout=subprocess.PIPE, stderr=log, text=True
        ) as process:
            watchdog = threading.Timer(PATIENCE_SECONDS + 2 * job.seconds, process.kill)
            watchdog.daemon = True
            watchdog.start()
            for line in process.stdout or ():
                key, _, value = line.partition("=")
                if key in ("first_frame_ms", "frame_ms", "cpu_ms"):
                    values[key] = float(value)
                    values.setdefault("start_ms", 1000 * (time.monotonic() - started))
            _, status, usage = os.wait4(process.pid, 0)
            watchdog.cancel()

        # Wine's server kills a process that has ended in Windows's terms, if it is slow to go.
        was_swept = self._drive and status == signal.SIGKILL and time.monotonic() - started < PATIENCE_SECONDS
        if (status and not was_swept) or not values:
            raise RunFailed(f"{job.scene} failed on {self.name} with {job.driver}; see {log_path}")
        values.setdefault("frame_ms", values["first_frame_ms"])
        values.setdefault("cpu_ms", 0)
        return Sample(**values, peak_mib=usage.ru_maxrss / 1024)
