"""What release 1.0.0 exported, read and wrote is still accepted. The files in release-1.0.0/ are never to be updated."""

import ctypes
import os
import re
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASE = Path(__file__).with_name("release-1.0.0")
PROGRAM = ROOT / "build/asan/conformance"
LLVMPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}


def rows_of(name):
    return [line.split() for line in (RELEASE / name).read_text().splitlines() if not line.startswith("#")]


class Exports(unittest.TestCase):
    def test_the_dlls_keep_each_name_at_its_ordinal(self):
        for build in "win32", "win64":
            headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", ROOT / f"build/{build}/d3d9.dll"], text=True)
            ordinals = dict(re.findall(r"\[ *(\d+)\] \+base\[ *(\d+)\]", headers))
            names = re.findall(r"^\t\[ *(\d+)\] (?:\+base.* )?(\w+)$", headers.split("[Ordinal/Name Pointer]")[1], re.M)
            exported = [[ordinal] for ordinal in ordinals.values()] + [[ordinals[index], name] for index, name in names]
            self.assertEqual([row for row in rows_of("exports.txt") if row not in exported], [], build)

    def test_the_native_library_keeps_each_name(self):
        symbols = subprocess.check_output(["nm", "-D", "--defined-only", ROOT / "build/native/libd3d9.so"], text=True)
        self.assertLessEqual({row[1] for row in rows_of("exports.txt") if row[1:]}, set(symbols.split()))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def log_of(self, cases, **variables):
        environment = os.environ | LLVMPIPE | {"ASAN_OPTIONS": "detect_leaks=0"} | variables
        process = subprocess.run([PROGRAM, *cases], cwd=self.folder, env=environment, text=True, capture_output=True)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        return process.stderr


class Options(ProgramTest):
    def test_every_option_is_read_without_a_word(self):
        file = RELEASE / "d3d9gl.conf"
        log = self.log_of(["clear.rectangles"], D3D9GL_CONFIG_FILE=str(file), D3D9GL_DEBUG="+init")
        self.assertNotRegex(log, ":(warn|err|fixme):")

        lasting = dict(re.findall(r"^(\w+) = (.*)", file.read_text().partition("[conformance.exe]")[0], re.M))
        shown = dict(pair.split("=", 1) for pair in re.search(r"init: options: (.*)", log)[1].split("; "))
        spellings = {"true": "on", "yes": "on", "enabled": "on", "10de": "0x10de"}
        for key, value in lasting.items():
            self.assertEqual(shown.get(key, "").strip('"'), spellings.get(value, value).strip('"'), key)


def xxh3(data, seed):
    function = ctypes.CDLL("libxxhash.so.0").XXH3_64bits_withSeed
    function.argtypes, function.restype = (ctypes.c_char_p, ctypes.c_size_t, ctypes.c_uint64), ctypes.c_uint64
    return function(data, len(data), seed)


def write_entry(folder, driver_strings, source_hash, binary_format, binary):
    """A file of the shader cache, as a 64-bit 1.0.0 names and writes it."""
    driver_hash = 8
    for text in driver_strings:
        driver_hash = xxh3(text.encode(), driver_hash)
    header = struct.pack("<8sIIQQ", b"d3d9glPB", 1, binary_format, driver_hash, source_hash)
    checksum = struct.pack("<Q", xxh3(binary, xxh3(header, 0)))
    (folder / f"{driver_hash:016x}-{source_hash:016x}.d3d9gl").write_bytes(header + checksum + binary)


class ShaderCache(ProgramTest):
    """A binary belongs to one build of a driver, so the driver makes them now, and the test packs them as 1.0.0 did."""

    def check_loading(self, name, options="", **variables):
        cases = [row[0] for row in rows_of(name)]
        hashes = {source_hash for row in rows_of(name) for source_hash in row[1:]}
        variables |= {"D3D9GL_DEBUG": "+init,+shader,+cache", "D3D9GL_CONFIG": options}
        at_once = {"D3D9GL_CONFIG": f"background_compile=off;{options}"}

        log = self.log_of(cases, XDG_CACHE_HOME=str(self.folder / "new"), **variables | at_once)
        self.assertLessEqual(hashes, set(re.findall(r"compiling program (\w+)", log)), "the GLSL has changed")
        renderer, version, vendor = re.search(r"driver: (.*), OpenGL (.*), GLSL .*, by (.*)", log).groups()
        old = self.folder / "old/d3d9gl/conformance"
        old.mkdir(parents=True)
        for source_hash in hashes:
            (entry,) = (self.folder / "new").rglob(f"*-{source_hash}.d3d9gl")
            binary_format, binary = struct.unpack_from("<I", entry.read_bytes(), 12)[0], entry.read_bytes()[40:]
            write_entry(old, (vendor, renderer, version), int(source_hash, 16), binary_format, binary)

        log = self.log_of(cases, XDG_CACHE_HOME=str(self.folder / "old"), **variables)
        self.assertLessEqual(hashes, set(re.findall(r"loaded program (\w+)", log)))
        self.assertEqual(hashes & set(re.findall(r"compiling program (\w+)", log)), set())

    def test_entries_for_opengl_4_5_are_loaded(self):
        self.check_loading("programs-4.5.txt")

    def test_entries_for_opengl_3_3_are_loaded(self):
        hidden = "ARB_separate_shader_objects,ARB_shader_draw_parameters,ARB_clip_control"
        self.check_loading("programs-3.3.txt", f"disable_extensions={hidden}", MESA_GL_VERSION_OVERRIDE="3.3")
