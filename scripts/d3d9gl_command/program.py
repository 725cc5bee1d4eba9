"""Reads what the command needs to know from a Windows program."""

import struct
from dataclasses import dataclass
from pathlib import Path

from .release import Refusal

MACHINE_BITS = {0x14C: 32, 0x8664: 64}
IS_DLL = 0x2000
#: A .NET program for "any CPU" has a 32-bit header but runs as a 64-bit process.
CLR_DIRECTORY, CLR_IL_ONLY, CLR_NEEDS_32_BITS = 14, 0x1, 0x2


@dataclass(frozen=True)
class Program:
    path: Path
    bits: int


def _runs_on_any_cpu(image: bytes, header: int) -> bool:
    section_count, optional_size = struct.unpack_from("<H12xH", image, header + 6)
    (directory_count,) = struct.unpack_from("<I", image, header + 116)
    if directory_count <= CLR_DIRECTORY:
        return False
    (clr,) = struct.unpack_from("<I", image, header + 120 + 8 * CLR_DIRECTORY)
    for section in range(section_count if clr else 0):
        address, size, offset = struct.unpack_from("<12xIII", image, header + 24 + optional_size + 40 * section)
        if address <= clr < address + size:
            (flags,) = struct.unpack_from("<I", image, clr - address + offset + 16)
            return bool(flags & (CLR_IL_ONLY | CLR_NEEDS_32_BITS) == CLR_IL_ONLY)
    return False


def read_program(path: Path) -> Program:
    if not path.is_file():
        raise Refusal(f"there is no file {path}")
    image = path.read_bytes()
    try:
        magic, header = struct.unpack_from("<2s58xI", image)
        signature, machine, characteristics = struct.unpack_from("<4sH16xH", image, header)
        if (magic, signature) != (b"MZ", b"PE\0\0"):
            raise ValueError
        if machine not in MACHINE_BITS:
            raise Refusal(f"{path} is not for an x86 processor")
        if characteristics & IS_DLL:
            raise Refusal(f"{path} is a DLL; name the program that loads it")
        bits = MACHINE_BITS[machine]
        return Program(path.resolve(), 64 if bits == 32 and _runs_on_any_cpu(image, header) else bits)
    except (struct.error, ValueError):
        raise Refusal(f"{path} is not a 32- or 64-bit Windows program") from None
