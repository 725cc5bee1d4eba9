"""Starts Wine, and edits its DLL overrides."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .release import Refusal

#: Programs that have no d3d9.dll of their own fall back to Wine's.
OVERRIDE = "native,builtin"
DEBIAN_WINE64 = Path("/usr/lib/wine/wine64")


def loader(bits: int) -> str:
    named = os.environ.get("WINE") or os.environ.get(f"WINE{bits}")
    found = shutil.which(named or "wine")
    if not found:
        raise Refusal(f"cannot find {named or 'wine'}: install Wine (apt install wine), or name it in $WINE")
    # Debian's `wine` starts as a 32-bit process even for a 64-bit program, which not every system can run.
    if not named and bits == 64 and Path(found).resolve().parent == Path("/usr/bin") and DEBIAN_WINE64.exists():
        return str(DEBIAN_WINE64)
    return os.path.abspath(found)


@dataclass(frozen=True)
class Prefix:
    path: Path

    @staticmethod
    def find(named: Optional[str], program: Optional[Path] = None) -> "Prefix":
        """The named one, or else $WINEPREFIX, the one that holds the program, or Wine's default."""
        holders = [folder.parent for folder in (program.parents if program else ()) if folder.name == "drive_c"]
        holder = next((folder for folder in holders if (folder / "system.reg").is_file()), None)
        return Prefix(Path(named or os.environ.get("WINEPREFIX") or holder or Path.home() / ".wine").resolve())

    def system_folders(self) -> dict[int, Path]:
        """By the bitness of the DLLs that each holds."""
        system32, syswow64 = self.path / "drive_c/windows/system32", self.path / "drive_c/windows/syswow64"
        if not system32.is_dir():
            raise Refusal(f"{self.path} is not a Wine prefix")
        return {64: system32, 32: syswow64} if syswow64.is_dir() else {32: system32}

    def environment(self) -> dict[str, str]:
        return {"WINEDEBUG": "fixme-all", **os.environ, "WINEPREFIX": str(self.path)}

    def environment_with_override(self) -> dict[str, str]:
        overrides = [os.environ.get("WINEDLLOVERRIDES"), f"d3d9={OVERRIDE}"]
        return {**self.environment(), "WINEDLLOVERRIDES": ";".join(filter(None, overrides))}

    def _reg(self, verb: str, program_name: str, *arguments: str) -> tuple[int, str]:
        scope = f"AppDefaults\\{program_name}\\" if program_name else ""
        bits = max(self.system_folders()) if (self.path / "drive_c").is_dir() else 64
        command = [loader(bits), "reg", verb, f"HKCU\\Software\\Wine\\{scope}DllOverrides", "/v", "d3d9", *arguments]
        return output_of(command, self.environment())

    def override(self, program_name: str) -> Optional[str]:
        """Wine's override of d3d9 for programs of this name; with an empty name, for the whole prefix."""
        found = re.search(r"^ +d3d9 +REG_SZ *(.*?)\r?$", self._reg("query", program_name)[1], re.MULTILINE | re.I)
        return found[1] if found else None

    def set_override(self, program_name: str, value: Optional[str]) -> None:
        if value is not None:
            status, output = self._reg("add", program_name, "/d", value, "/f")
        elif self.override(program_name) is not None:
            status, output = self._reg("delete", program_name, "/f")
        else:
            return
        if status:
            raise Refusal(f"Wine cannot change the registry of {self.path}: {output.strip()}")


def output_of(command: list[str], environment: dict[str, str], timeout: Optional[float] = None) -> tuple[int, str]:
    # Wine's background processes would hold a pipe open long after the program has ended.
    with tempfile.TemporaryFile() as output:
        status = subprocess.call(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output, timeout=timeout
        )
        output.seek(0)
        return status, output.read().decode(errors="replace")
