#!/usr/bin/env python3
"""Runs fuzzers under libFuzzer, all at once. Corpora, logs and findings stay in build/fuzz/runs/FUZZER/."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from runner import glsl
from runner.common import ROOT
from runner.robustness import FUZZ_ENVIRONMENT, FUZZERS

PROGRAM = str(ROOT / "build/fuzz/fuzz")
MAX_INPUT_SIZE = 2048
# The first two make GLSL. In the second two, what the driver keeps would start a leak check after each input.
SHADER_FUZZERS, DEVICE_FUZZERS = ("bytecode", "shaders"), ("shaders", "calls")
# Mesa's no-op driver never frees the buffers and shaders that were bound, so one process would run out of memory.
IN_TURNS = ["-fork=1", "-ignore_ooms=0", "-ignore_timeouts=0"]
# The leak check at each exit touches all that it kept, and hangs if libFuzzer's watch on memory fires meanwhile.
MEMORY_LIMITS = ["-rss_limit_mb=0", "-malloc_limit_mb=2048"]


def libfuzzer(name: str, folder: Path, flags: list[str], config: str = "") -> tuple[bool, str]:
    command = [PROGRAM, f"-max_len={MAX_INPUT_SIZE}", "-len_control=0", "-timeout=120", "-print_final_stats=1"]
    command += [f"-detect_leaks={int(name not in DEVICE_FUZZERS)}", *flags, "corpus"]
    command += MEMORY_LIMITS if name in DEVICE_FUZZERS else []
    environment = os.environ | FUZZ_ENVIRONMENT | {"FUZZER": name, "D3D9GL_CONFIG": config}
    with (folder / "log").open("ab") as log:
        start = log.tell()
        status = subprocess.run(command, cwd=folder, env=environment, stdout=log, stderr=log, check=False).returncode
    return status == 0, (folder / "log").read_bytes()[start:].decode(errors="replace")


def corpus_compiles(name: str, folder: Path) -> bool:
    """Gives the GLSL of each input that reached new code to the reference compiler."""
    dumps = folder / "glsl"
    shutil.rmtree(dumps, ignore_errors=True)
    dumps.mkdir()
    replayed, _ = libfuzzer(name, folder, ["-runs=0"], "dump_shaders=glsl")
    errors = glsl.errors_of(list(dumps.iterdir()))
    print(*errors[:40], sep="\n", end="\n" * bool(errors))
    return replayed and not errors


def fuzz(name: str, seconds: int) -> bool:
    folder = ROOT / "build/fuzz/runs" / name
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    (folder / "log").unlink(missing_ok=True)
    clean, log = libfuzzer(name, folder, [f"-max_total_time={seconds}", *(IN_TURNS if name in DEVICE_FUZZERS else [])])
    clean = clean and (name not in SHADER_FUZZERS or corpus_compiles(name, folder))
    inputs, edges = (re.findall(pattern, log) or ["no"] for pattern in (r"#(\d+)(?::|\sDONE)", r"cov: (\d+)"))
    outcome = "no finding" if clean else f"A FINDING, see {folder.relative_to(ROOT)}/log"
    print(f"{name}: {inputs[-1]} inputs, {edges[-1]} edges, {outcome}", flush=True)
    return clean


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fuzzers", nargs="*", default=list(FUZZERS), metavar="FUZZER", help=", ".join(FUZZERS))
    parser.add_argument("--seconds", type=int, default=600)
    arguments = parser.parse_args()
    if unknown := set(arguments.fuzzers).difference(FUZZERS):
        parser.error(f"there is no fuzzer {min(unknown)}; choose from {', '.join(FUZZERS)}")
    if not os.environ.get("DISPLAY"):
        os.execvp("xvfb-run", ["xvfb-run", "-a", "-s", "-screen 0 640x480x24 -noreset", sys.executable, *sys.argv])
    with ThreadPoolExecutor(len(arguments.fuzzers)) as pool:
        return int(not all(list(pool.map(lambda name: fuzz(name, arguments.seconds), arguments.fuzzers))))


if __name__ == "__main__":
    sys.exit(main())
