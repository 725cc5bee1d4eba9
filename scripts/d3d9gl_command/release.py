"""Finds our own files, in a release folder or in a checkout."""

import re
from pathlib import Path

HOME = Path(__file__).resolve().parents[1]
CHECKOUT = HOME.parent
IS_RELEASE = (HOME / "VERSION").is_file()


class Refusal(Exception):
    """Ends the command with a message for the user."""


def version() -> str:
    if IS_RELEASE:
        return (HOME / "VERSION").read_text().strip()
    return str(re.findall(r'D3D9GL_VERSION "(.*)"', (CHECKOUT / "include/d3d9gl.h").read_text())[0])


def binary(name: str, bits: int) -> Path:
    path = HOME / f"x{bits}" / name if IS_RELEASE else CHECKOUT / f"build/win{bits}" / name
    if not path.is_file():
        remedy = "unpack or install the release again" if IS_RELEASE else f"run `make` in {CHECKOUT}"
        raise Refusal(f"{path} is missing: {remedy}")
    return path
