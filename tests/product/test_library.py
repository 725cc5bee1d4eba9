"""The library as a file and as a guest in a process: exports, start-up, options, the log, and the end."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MARKERS = "BeginEvent EndEvent GetStatus QueryRepeatFrame SetMarker SetOptions SetRegion".split()
WINDOWS_ORDINALS = {
    "Direct3DCreate9On12": 20,
    "Direct3DCreate9On12Ex": 21,
    "Direct3DShaderValidatorCreate9": 24,
    "PSGPError": 25,
    "PSGPSampleTexture": 26,
    **{f"D3DPERF_{name}": ordinal for ordinal, name in enumerate(MARKERS, 27)},
    "DebugSetLevel": 34,
    "DebugSetMute": 35,
    "Direct3D9EnableMaximizedWindowedModeShim": 36,
    "Direct3DCreate9": 37,
    "Direct3DCreate9Ex": 38,
}
HANG_SECONDS = 300


class Files(unittest.TestCase):
    def test_the_dlls_export_what_windows_does_and_import_only_windows(self):
        for build in "win32", "win64":
            with self.subTest(build):
                headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", ROOT / f"build/{build}/d3d9.dll"], text=True)
                ordinals = {int(index): int(n) for index, n in re.findall(r"\[ *(\d+)\] \+base\[ *(\d+)\]", headers)}
                names = re.findall(r"^\t\[ *(\d+)\] (?:\+base.* )?(\w+)$", headers.split("[Ordinal/Name Pointer]")[1], re.M)
                self.assertEqual({name: ordinals[int(index)] for index, name in names}, WINDOWS_ORDINALS)
                self.assertEqual(sorted(ordinals.values()), list(range(16, 39)))
                imports = {name.lower() for name in re.findall(r"DLL Name: (\S+)", headers)}
                self.assertEqual(imports, {"kernel32.dll", "user32.dll", "gdi32.dll", "msvcrt.dll"})

    def test_the_native_library_exports_the_same_names_and_no_others(self):
        symbols = subprocess.check_output(["nm", "-D", "--defined-only", ROOT / "build/native/libd3d9.so"], text=True)
        self.assertEqual(set(re.findall(r" \w ([^_\s]\S*)", symbols)), set(WINDOWS_ORDINALS))


class ClientTest(unittest.TestCase):
    bits = 64

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name) / "Spiel für 游戏"
        self.folder.mkdir()
        for name in "client.exe", "cleaner.dll", "d3d9.dll":
            shutil.copy(ROOT / f"build/win{self.bits}" / name, self.folder)

    def client(self, steps, status=0, **variables):
        environment = os.environ | {"WINEDLLOVERRIDES": "d3d9=n", "D3D9GL_DEBUG": ""} | variables
        command = [os.environ[f"WINE{self.bits}"], self.folder / "client.exe", "load", *steps.split()]
        # Not a pipe, which Wine's background processes would hold open.
        with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
            ended = subprocess.call(command, cwd=self.folder.parent, env=environment, stdout=output, stderr=output, timeout=HANG_SECONDS)
            output.seek(0)
            text = "".join(line for line in output if not line.startswith("qemu-i386:"))
        # Wine's server kills a process that has ended in Windows's terms, if it is slow to go.
        self.assertIn(ended, (status, -signal.SIGKILL), text)
        self.assertEqual("done\n" in text, not status, text)
        return text


class Lifetime(ClientTest):
    def test_exit_without_releasing(self):
        self.assertEqual(self.client("create frame broadcast frame frame"), "CreateDevice 0\ndone\n")

    def test_release_while_the_process_exits(self):
        log = self.client("create frame frame release-at-exit", D3D9GL_DEBUG="+adapter")
        self.assertIn("Release(factory, count 1)", log)

    def test_each_end_may_come_while_shaders_are_compiled(self):
        for end in "", "release-at-exit", "release unload":
            output = self.client(f"create frame shaders {end}", D3D9GL_CONFIG="shader_cache=off")
            self.assertEqual(output, "CreateDevice 0\ndone\n")

    def test_the_library_is_unloaded_and_loaded_again(self):
        log = self.client("create frame release unload load create frame release unload", D3D9GL_DEBUG="+init")
        self.assertEqual(log.count("options: all at their defaults"), 2, log)
        self.assertEqual(log.count("CreateDevice 0\n"), 2, log)


class Lifetime32(ClientTest):
    bits = 32

    def test_unloading_and_exit(self):
        output = self.client("create frame release unload load create frame")
        self.assertEqual(output, "CreateDevice 0\nCreateDevice 0\ndone\n")


class WithoutOpenGL(ClientTest):
    def check_refusal(self, found, **variables):
        message, *rest = self.client("create release unload", **variables).splitlines()
        self.assertRegex(message, found)
        self.assertIn("needs OpenGL 3.1", message)
        self.assertEqual(rest, ["CreateDevice 0x8876086a", "done"])

    def test_an_old_version(self):
        self.check_refusal(r"OpenGL 2\.1 \(\w+", MESA_GL_VERSION_OVERRIDE="2.1")

    def test_none_at_all(self):
        self.check_refusal("no OpenGL", WINEDLLOVERRIDES="d3d9=n;opengl32=")


class Log(ClientTest):
    CALL = "SetTextureStageState(2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR|1)"
    REFUSAL = "GetBackBuffer(swap chain 0, buffer 5) = D3DERR_INVALIDCALL: back buffer 5, but there are 1"

    def log(self, debug, steps="create frame mistake frame frame release", **variables):
        self.client(steps, D3D9GL_DEBUG=debug, D3D9GL_LOG="träce.log", **variables)
        return (self.folder.parent / "träce.log").read_text(encoding="utf-8")

    def test_lines_carry_thread_frame_class_and_channel(self):
        lines = self.log("+all", D3D9GL_CONFIG="vsync=off").splitlines()
        for line in lines:
            self.assertRegex(line, r"^t\d+:f[1-4]:(err|fixme|warn|trace):[a-z]+: \S")
        self.assertRegex(lines[0], r"^t1:f1:trace:init: d3d9gl \d+\.\d+\.\d+, 64-bit$")
        self.assertRegex(lines[1], r'program ".*/Spiel für 游戏/client.exe"$')
        self.assertEqual(lines[2], "t1:f1:trace:init: options: vsync=off")
        self.assertIn(f"t1:f3:trace:state: {self.CALL}", lines)
        self.assertIn(f"t1:f2:warn:present: {self.REFUSAL}", lines)

    def test_classes_and_channels_are_chosen_as_in_winedebug(self):
        for debug, has_call, has_refusal in ("warn+all", False, True), ("+all,-present", True, False), ("", False, False):
            with self.subTest(debug):
                log = self.log(debug)
                self.assertEqual((self.CALL in log, self.REFUSAL in log), (has_call, has_refusal), log)
                self.assertIn("trace:init: d3d9gl", log)

    def test_an_unknown_channel_is_reported(self):
        self.assertIn('D3D9GL_DEBUG: "+textures" names no class or channel', self.log("+textures", "markers"))

    def test_tracing_can_be_limited_to_frames(self):
        log = self.log("+state", D3D9GL_CONFIG="trace_frames=2")
        self.assertEqual(re.findall(r"f(\d+):trace:state", log), ["2"])

    def test_a_sudden_death_loses_no_line(self):
        self.assertIn(self.REFUSAL, self.log("warn+all", "create mistake die", status=3))

    def test_markers_appear_and_cannot_forge_a_line(self):
        output = self.client("markers", D3D9GL_DEBUG="+marker")
        self.assertIn('trace:marker: D3DPERF_BeginEvent(color 0xff0000ff, "sky é\\x0aerr: forged")', output)
        self.assertIn("levels 0 1 1", output)

    def test_a_file_that_cannot_be_written_leaves_the_log_on_standard_error(self):
        output = self.client("markers", D3D9GL_DEBUG="+marker", D3D9GL_LOG="absent/trace.log")
        self.assertRegex(output, r'(?s)cannot write to "absent/trace.log".*D3DPERF_BeginEvent')


class Options(ClientTest):
    def chosen(self, **variables):
        return re.search(r"init: options: (.*)", self.client("markers", D3D9GL_DEBUG="+init", **variables))[1]

    def test_each_source_overrides_the_one_before(self):
        text = "anisotropy = 2\nvsync = on\n[CLIENT.exe]\nanisotropy = 4\n[other.exe]\nanisotropy = 8\n"
        (self.folder / "d3d9gl.conf").write_text(text, encoding="utf-16", newline="\r\n")
        (self.folder.parent / "änders.conf").write_bytes("device_name = Café".encode("cp1252"))
        self.assertEqual(self.chosen(), "vsync=on; anisotropy=4")
        self.assertEqual(self.chosen(D3D9GL_CONFIG_FILE="änders.conf"), 'device_name="Café"')
        self.assertEqual(
            self.chosen(D3D9GL_CONFIG="vsync=off;hud=off", D3D9GL_HUD="1", D3D9GL_CAPTURE="9"),
            "vsync=off; anisotropy=4; hud=on; capture_frame=9",
        )

    def test_a_file_that_is_not_read_is_reported(self):
        (self.folder / "d3d9gl.conf.txt").write_text("hud = on")
        self.assertIn("rename it to d3d9gl.conf", self.client("markers"))
        self.assertIn('cannot read "absent.conf"', self.client("markers", D3D9GL_CONFIG_FILE="absent.conf"))

    def test_vsync_overrides_the_programs_interval(self):
        for value, interval in ("program", 2), ("on", 1), ("off", 0):
            log = self.client("create frame", D3D9GL_DEBUG="+present", D3D9GL_CONFIG=f"vsync={value}")
            self.assertIn(f"after {interval} vertical blanks", log)

    def test_the_frame_rate_is_limited(self):
        # Five periods lie between six frames. A slow machine can only make that longer.
        output = self.client("create time", D3D9GL_CONFIG="max_frame_rate=5;vsync=off")
        self.assertGreaterEqual(int(re.search(r"milliseconds (\d+)", output)[1]), 5 * 200 * 0.9)
