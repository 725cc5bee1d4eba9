"""The command line."""

import argparse
import os
import re
import sys
from pathlib import Path

from . import release
from .doctor import doctor
from .install import install, uninstall
from .program import read_program
from .report import report
from .run import run
from .wine import Prefix

PREFIX_HELP = "the Wine prefix ($WINEPREFIX, else the one that holds the program, else ~/.wine)"


def _frame_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a frame number; the first frame is 1")
    return int(text)


def _dll_name(text: str) -> str:
    if not re.fullmatch(r'[^\0-\x1f/\\:*?"<>|]+\.dll', text, re.IGNORECASE):
        raise argparse.ArgumentTypeError(f"'{text}' is not a file name that ends in .dll")
    return text.lower()


def _add_dll_name(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--as",
        dest="dll_name",
        metavar="NAME.dll",
        type=_dll_name,
        help="give our DLL this name, to be loaded by a mod that is itself d3d9.dll",
    )


def _add_run_arguments(command: argparse.ArgumentParser) -> None:
    command.add_argument("--trace", action="store_true", help="log every call (D3D9GL_DEBUG=+all)")
    command.add_argument("--log", metavar="FILE", help="write the log to a file (D3D9GL_LOG)")
    command.add_argument("--hud", action="store_true", help="show the frame rate and counters (D3D9GL_HUD=1)")
    command.add_argument("--capture", metavar="N", type=_frame_number, help="save frame N (D3D9GL_CAPTURE=N)")
    _add_dll_name(command)
    command.add_argument("--prefix", metavar="DIR", help=PREFIX_HELP)
    command.add_argument("program", metavar="PROGRAM.exe", type=Path)
    command.add_argument(
        "arguments", metavar="ARGS", nargs=argparse.REMAINDER, help="everything after the program goes to it"
    ).required = False


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="d3d9gl",
        description="Run Direct3D 9 programs on OpenGL, under Wine.",
        epilog="`d3d9gl COMMAND --help` says more. $WINE names the Wine to use.",
    )
    parser.add_argument("--version", action="version", version=f"d3d9gl {release.version()}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")

    _add_run_arguments(add("run", "start a program on d3d9gl, leaving its folder as it was"))
    _add_run_arguments(add("report", "run a program, and leave an archive here to attach to a bug report"))

    for name, summary in ("install", "make a program or a whole prefix use d3d9gl"), ("uninstall", "undo an install"):
        command = add(name, summary)
        if name == "install":
            _add_dll_name(command)
        command.add_argument("program", metavar="PROGRAM.exe", type=Path, nargs="?")
        command.add_argument(
            "--prefix", metavar="DIR", nargs="?", const="", help=f"{PREFIX_HELP}; without a program, act on all of it"
        )

    command = add("doctor", "check Wine and OpenGL, and say how to mend what is missing")
    command.add_argument("--bits", type=int, choices=[32, 64], help="check only this bitness")
    command.add_argument("--prefix", metavar="DIR", help=PREFIX_HELP)
    return parser


def _shortcut_variables(options: argparse.Namespace) -> dict[str, str]:
    variables = {}
    if options.trace:
        variables["D3D9GL_DEBUG"] = "+all"
    if options.log:
        variables["D3D9GL_LOG"] = options.log
    if options.hud:
        variables["D3D9GL_HUD"] = "1"
    if options.capture:
        variables["D3D9GL_CAPTURE"] = str(options.capture)
        # First, so that a capture_dir of the user's own wins.
        settings = [f"capture_dir={Path.cwd()}", os.environ.get("D3D9GL_CONFIG")]
        variables["D3D9GL_CONFIG"] = ";".join(filter(None, settings))
    return variables


def _dispatch(options: argparse.Namespace) -> int:
    if options.command == "doctor":
        return doctor(Prefix.find(options.prefix), [options.bits] if options.bits else [32, 64])

    path = options.program.resolve() if options.program else None
    prefix = Prefix.find(options.prefix, path)
    if options.command in ("run", "report"):
        program, start = read_program(options.program), run if options.command == "run" else report
        return start(program, options.arguments, prefix, _shortcut_variables(options), options.dll_name)
    if not path and options.prefix is None:
        raise release.Refusal(f"name a program to {options.command} for, or give --prefix")
    if options.command == "install":
        if options.dll_name and not path:
            raise release.Refusal("--as needs a program; in a prefix's system folders the DLL must be d3d9.dll")
        install(read_program(options.program) if path else None, prefix, options.dll_name)
    else:
        uninstall(path, prefix)
    return 0


def main() -> int:
    try:
        return _dispatch(_parser().parse_args())
    except release.Refusal as refusal:
        print(f"d3d9gl: {refusal}", file=sys.stderr)
    except OSError as error:
        print(f"d3d9gl: {error.filename or 'error'}: {error.strerror}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1
