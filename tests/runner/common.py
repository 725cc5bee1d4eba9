"""Results, paths, and running a program that may hang."""

import os
import subprocess
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OUTPUT = ROOT / "build/test"
SILENCE_SECONDS = 180


class Outcome(Enum):
    PASS = "passed"
    FAIL = "failed"
    SKIP = "skipped"


@dataclass
class Result:
    name: str
    outcome: Outcome
    details: list[str] = field(default_factory=list)


@dataclass
class Run:
    lines: list[str]
    status: int | None  # None if the program hung

    @property
    def ending(self) -> str:
        if self.status is None:
            return f"the program was stopped after {SILENCE_SECONDS} s without output"
        return f"the program ended with status {self.status}"


def is_selected(name: str, cases: list[str]) -> bool:
    return not cases or name.startswith(tuple(cases))


def wait_while_it_writes(process: subprocess.Popen[bytes], log: Path) -> int | None:
    size, silent_seconds = -1, 0
    while silent_seconds < SILENCE_SECONDS:
        try:
            return process.wait(1)
        except subprocess.TimeoutExpired:
            previous, size = size, log.stat().st_size
            silent_seconds = silent_seconds + 1 if size == previous else 0
    process.kill()
    return None


def run_logged(command: list[str], environment: dict[str, str], log: Path) -> Run:
    """Appends the program's output to a file. A pipe would be held open by the processes that Wine starts."""
    with log.open("ab") as output:
        start = output.tell()
        with subprocess.Popen(
            command, env=os.environ | environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        ) as process:
            status = wait_while_it_writes(process, log)
    return Run(log.read_bytes()[start:].decode(errors="replace").splitlines(), status)


def fresh_log(step: str) -> Path:
    log = OUTPUT / f"{step}.log"
    log.write_bytes(b"")
    return log
