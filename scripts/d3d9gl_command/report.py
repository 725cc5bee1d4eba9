"""The report command: runs a program with the option `report`, and packs the folders that the library leaves."""

import getpass
import itertools
import os
import platform
import re
import tempfile
import zipfile
from pathlib import Path
from typing import Optional

from . import release, wine
from .program import Program
from .run import run

NOT_LOADED = "The program did not call d3d9gl: it does not use Direct3D 9, or it ended first, or another d3d9.dll served it."
CONTENTS = """It holds:
  command.txt    the versions of d3d9gl, Wine and the system, and the program's exit status"""
PROCESS_CONTENTS = """  {folder}/
    README.txt   what these files are
    system.txt   the program's path, its options and profile, the OpenGL driver, the self-check
    summary.txt  the errors and warnings, counted
    log.txt      the end of the log"""


def _without_private_words(text: str) -> str:
    """The library does the same to all that it writes."""
    try:
        names = {getpass.getuser(), Path.home().name}
    except (KeyError, OSError, RuntimeError):
        names = set()
    for name in filter(None, names):
        text = re.sub(rf"(?<![a-z0-9]){re.escape(name)}(?![a-z0-9])", "[user]", text, flags=re.IGNORECASE)
    return text


def _distribution() -> str:
    try:
        found = re.search(r'^PRETTY_NAME="?([^"\n]*)', Path("/etc/os-release").read_text(), re.MULTILINE)
    except (OSError, UnicodeError):
        found = None
    return found[1] if found else "unknown"


def _facts(program: Program, prefix: wine.Prefix, status: int, was_loaded: bool) -> str:
    answer = wine.output_of([wine.loader(program.bits), "--version"], prefix.environment())[1]
    wine_version = re.search(r"^wine-.*", answer, re.MULTILINE)
    lines = [
        f"d3d9gl: {release.version()}",
        f"Wine: {wine_version[0] if wine_version else 'unknown'}",
        f"System: {_distribution()}, {platform.system()} {platform.release()} on {platform.machine()}",
        f"Session: {os.environ.get('XDG_SESSION_TYPE', 'unknown')}, {os.environ.get('XDG_CURRENT_DESKTOP', 'unknown')}",
        f"Program: {program.path.name}, {program.bits}-bit",
        f"Exit status: {status}",
        *([] if was_loaded else [NOT_LOADED]),
    ]
    return _without_private_words("".join(f"{line}\n" for line in lines))


def _new_archive(program: Program) -> Path:
    """Made before the program runs, so that a folder that cannot be written to costs no session."""
    stem = _without_private_words(program.path.stem)
    for number in itertools.count(1):
        path = Path(f"{stem}-report{f'-{number}' if number > 1 else ''}.zip").absolute()
        try:
            path.touch(exist_ok=False)
            break
        except FileExistsError:
            continue
    return path


def _contents(folders: list[Path]) -> str:
    lines = [CONTENTS]
    for folder in folders:
        lines.append(PROCESS_CONTENTS.format(folder=folder.name))
        captures = sorted(path.name for path in folder.iterdir() if path.is_dir())
        lines += [f"    {name}/  a capture: that frame's pictures, textures and shaders" for name in captures]
    lines.append("Your home folder and user name are taken out of all text." if folders else NOT_LOADED)
    return "\n".join(lines)


def report(
    program: Program, arguments: list[str], prefix: wine.Prefix, variables: dict[str, str], dll_name: Optional[str]
) -> int:
    archive_path = _new_archive(program)
    try:
        with tempfile.TemporaryDirectory(prefix="d3d9gl-") as scratch:
            # Last, so that they win over the user's own.
            settings = [os.environ.get("D3D9GL_CONFIG"), "report=on", f"capture_dir={scratch}"]
            print("Make the fault happen, then end the program. The capture key, F12 unless set, adds a frame.", flush=True)
            status = run(program, arguments, prefix, {**variables, "D3D9GL_CONFIG": ";".join(filter(None, settings))}, dll_name)

            folders = sorted(path for path in Path(scratch).iterdir() if path.is_dir())
            with zipfile.ZipFile(archive_path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
                archive.writestr("command.txt", _facts(program, prefix, status, bool(folders)))
                for path in sorted(Path(scratch).rglob("*")):
                    if path.is_file():
                        archive.write(path, path.relative_to(scratch))
            contents = _contents(folders)
    except BaseException:
        archive_path.unlink()
        raise
    print(f"Attach {archive_path} ({archive_path.stat().st_size // 1024 + 1} KB) to the bug report. {contents}")
    return 0
