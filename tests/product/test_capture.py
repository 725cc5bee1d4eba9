"""The capture's page, driven in headless Chromium. tests/scenarios/capture.c has the frames."""

import math
import os
import re
import subprocess
import unittest

from browser import SHIFT, Browser
from scenario import PROGRAM, ScenarioTest

# The options, the environment, and how many real pixels a pixel of the program's is wide.
SETUPS = {
    "plain": ("", {}, 1),
    "scaled": ("render_scale=2;cube_scale=2", {}, 2),
    "multisampled": ("multisample=4", {}, 1),
    "OpenGL 3.1": ("", {"MESA_GL_VERSION_OVERRIDE": "3.1", "MESA_GLSL_VERSION_OVERRIDE": "140"}, 1),
}
VERDICTS = {
    "far": "clipped by the near or the far plane",
    "plane": "clipped by a clip plane.*D3DRS_CLIPPLANEENABLE",
    "cull": "culled.*D3DRS_CULLMODE D3DCULL_CW",
    "scissor": "outside the scissor rectangle",
    "texkill": "discarded by texkill",
    "alpha": "failed the alpha test.*D3DRS_ALPHAFUNC D3DCMP_GREATER",
    "stencil": "failed the stencil test.*stencil 0 → 1.*last changed before this frame",
    "depth": "failed the depth test.*depth 0.500000 D3DRS_ZFUNC D3DCMP_LESSEQUAL last changed by event 2",
    "written depth": "failed the depth test",
    "mask": "passed, but the write mask lets no channel through.*depth 0.500000 → 0.250000",
    "blend": "passed, but blending left it unchanged.*D3DRS_SRCBLEND D3DBLEND_ZERO",
}
RED, GREEN, BLUE = [255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]
# Direct3D's faces: the axis that each looks along, and the directions of its right and its bottom.
FACES = {
    "+X": ((1, 0, 0), (0, 0, -1), (0, -1, 0)),
    "-X": ((-1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "+Y": ((0, 1, 0), (1, 0, 0), (0, 0, 1)),
    "-Y": ((0, -1, 0), (1, 0, 0), (0, 0, -1)),
    "+Z": ((0, 0, 1), (1, 0, 0), (0, -1, 0)),
    "-Z": ((0, 0, -1), (-1, 0, 0), (0, -1, 0)),
}
CELLS = {"+X": (2, 1), "-X": (0, 1), "+Y": (1, 0), "-Y": (1, 2), "+Z": (1, 1), "-Z": (3, 1)}
CUBE_SIZE = 16


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def texel_of(direction):
    face = max(FACES, key=lambda name: dot(FACES[name][0], direction))
    ahead, right, down = (dot(axis, direction) for axis in FACES[face])
    return face, *(math.floor((across / ahead + 1) / 2 * CUBE_SIZE) for across in (right, down))


def setUpModule():
    global page
    page = Browser()
    unittest.addModuleCleanup(page.close)


class PageTest(ScenarioTest):
    def capture(self, case, config="", **variables):
        log = self.log_of(case, "warn+gl", config, D3D9GL_CAPTURE="2", **variables)
        self.assertNotRegex(log, ":(err|warn):")
        page.open_capture(self.folder / "scenarios-frame-2")
        return log

    def tearDown(self):
        self.assertEqual(page.faults(), [])

    def current_event(self):
        return int(page.texts(".event.current .number")[0])

    def size_of_capture(self):
        return sum(file.stat().st_size for file in (self.folder / "scenarios-frame-2").iterdir() if file.name != "frame.png")


class Stepping(PageTest):
    def test_keys_show_the_target_and_the_depth_after_each_event(self):
        self.capture("capture.stripes")
        calls = page.evaluate("[...document.querySelectorAll('.event')].map((row) => row.title.split('(')[0])")
        self.assertEqual(calls, ["Clear", *["DrawPrimitiveUP"] * 14, "ColorFill", "GetRenderTargetData", "Present"])
        self.assertEqual((self.current_event(), page.shown_color(53, 9)), (18, BLUE))
        page.press("Home")
        self.assertEqual(page.shown_color(45, 9), [0x10, 0x20, 0x30, 255])
        for _ in range(13):
            page.press("ArrowRight")
        self.assertEqual((self.current_event(), page.shown_color(45, 9), page.shown_color(49, 9)), (14, GREEN, RED))
        self.assertEqual(page.texts("#outcome"), [f"It covers {4 * 64} pixels: {4 * 64} passed."])
        self.assertEqual(page.texts("#changes .changed"), ["D3DRS_ALPHABLENDENABLE FALSE TRUE"])
        opacities = [page.shown_color(x, 9, "overlay")[3] for x in (20, 43, 45)]
        self.assertEqual([opacities[0] in range(1, 255), *opacities[1:]], [True, 255, 0], "dimmed, outlined, clear")

        page.press("d")
        self.assertIn("white is 0.25000, dark grey 0.50000", page.texts("#caption")[0])
        self.assertEqual(page.shown_color(45, 9), [255] * 4)
        page.press("ArrowLeft")
        self.assertEqual(page.shown_color(45, 9), page.shown_color(60, 9))
        page.press("d")
        self.assertEqual(page.shown_color(45, 9), RED)

    def test_labels_group_the_events_and_stay_text(self):
        self.capture("capture.stripes")
        self.assertEqual(page.texts(".pass > .label > summary"), ['</script><img src=x onerror=alert(1)>"\\', "plain", "mixed"])
        self.assertEqual(page.texts(".label > .label > summary"), list(VERDICTS))

    def test_a_draw_shows_its_state_its_textures_and_its_program(self):
        self.capture("frames.labelled")
        self.assertEqual(page.texts(".marker"), ["<script>alert('sky')</script>"])
        for words, keys in (("D3DFVF_XYZRHW", "D3DTOP_MODULATE", "-Z", "level 1, 1x1"), "Home"), (("#version", "mov r0, c0"), "ArrowDown"):
            page.press(keys)
            page.evaluate("""Promise.all([...document.querySelectorAll("#details details:not([open])")].map((fold) =>
                new Promise((done) => { fold.addEventListener("toggle", done); fold.open = true; })))""")
            page.evaluate("Promise.all([...document.images].map((image) => (image.loading = 'eager') && image.decode()))")
            for word in words:
                self.assertIn(word, page.texts("#details")[0])


class History(PageTest):
    def test_each_test_that_rejects_a_draw_is_named(self):
        for name, (config, variables, scale) in SETUPS.items():
            with self.subTest(name):
                log = self.capture("capture.stripes", config, **variables)
                # Four stripes pass, and the probes must add nothing to that.
                self.assertIn(f"samples passed: {4 * 4 * 64 * (4 if 'multisample' in config else 1)}\n", log)
                for stripe, (label, verdict) in enumerate(VERDICTS.items()):
                    page.click_pixel((4 * stripe + 1) * scale, 9)
                    last, *earlier = page.texts(".entry")[-3:]
                    self.assertRegex(last, f"^{3 + stripe} · {label} · Draw .* {verdict}")
                    self.assertIn("stays 255 0 0 255", last)
                    self.assertRegex(earlier[0], "^2 .* before 16 32 48 255 after 255 0 0 255 depth 1.000000 → 0.500000$")

    def test_a_blend_that_only_replaces_is_not_blamed(self):
        self.capture("capture.redrawn")
        page.click_pixel(9, 9)
        self.assertIn("passed, and wrote the colour that was there", page.texts(".entry")[0])

    def test_colours_before_and_after_follow_the_blend(self):
        self.capture("capture.stripes")
        page.click_pixel(49, 9)
        before, after = re.search(r"before ([\d ]+) after ([\d ]+) depth", page.texts(".entry")[0]).groups()
        alpha = 0x80 / 255
        self.assertEqual(before, "255 0 0 255")
        for shown, source, destination in zip(after.split(), (0, 255, 0, 0x80), RED, strict=True):
            self.assertAlmostEqual(int(shown), alpha * source + (1 - alpha) * destination, delta=1)
        for _ in range(4):
            page.press("ArrowRight", SHIFT)
        self.assertRegex(page.texts(".entry")[0], "^16 · ColorFill.* before 255 0 0 255 after 0 0 255 255$")
        page.press("p")
        page.press("p")
        self.assertEqual(self.current_event(), 2)

    def test_a_copy_leads_to_its_source_and_floats_keep_their_values(self):
        self.capture("capture.copies")
        page.click_pixel(41, 9)
        page.click(".entry div .link")
        self.assertRegex(page.texts("#history h2")[0], rf"^\({41 // 4}, {9 // 4}\) of surface#")
        lock, fill = page.texts(".entry")
        self.assertRegex(lock, "^2 · Written by a lock.* before 0 0 255 255 after 255 255 0 255$")
        self.assertRegex(fill, "^1 · ColorFill.* before 0 0 0 0 after 0 0 255 255$")
        page.press("End")
        page.press("ArrowLeft")
        page.click_pixel(1, 1)
        self.assertIn("after -2.5 0.125 100 1 depth", page.texts(".entry")[0])


class Neutrality(ScenarioTest):
    def test_conformance_cases_pass_while_they_are_captured(self):
        groups = "blend.", "hazard.", "multisample.", "query.", "stencil."
        environment = os.environ | {"D3D9GL_CAPTURE": "1", "ASAN_OPTIONS": "detect_leaks=0"}
        command = [PROGRAM.with_name("conformance"), *groups]
        process = subprocess.run(command, cwd=self.folder, env=environment, text=True, capture_output=True)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        self.assertIn("captured frame 1", process.stderr)


class CubeLookup(PageTest):
    def check_lookup(self, text, direction):
        shown = re.search(r"coordinate \((.*?)\) length (\S+) face (..) texel \((\d+), (\d+)\) of 16x16", text)
        for value, expected in zip(shown[1].split(", "), direction, strict=True):
            self.assertAlmostEqual(float(value), expected, delta=0.001)
        self.assertAlmostEqual(float(shown[2]), math.hypot(*direction), delta=0.001)
        self.assertEqual((shown[3], int(shown[4]), int(shown[5])), texel_of(direction))

    def check_mark(self, direction):
        face, *texel = texel_of(direction)
        cross, mark = page.box_of(".lookup .cross"), page.box_of(".lookup .texel")
        for axis, cell, at in zip("xy", CELLS[face], texel):
            self.assertAlmostEqual((mark[axis] - cross[axis]) / cross["width"] * 4 * CUBE_SIZE, cell * CUBE_SIZE + at, delta=0.1)

    def test_fixed_function_and_a_shader(self):
        normal = 0.36, 0.48, -0.8
        reflection = [ahead - 2 * normal[2] * part for ahead, part in zip((0, 0, 1), normal)]
        for name, (config, variables, scale) in SETUPS.items():
            with self.subTest(name):
                self.capture("capture.cubes", config, **variables)
                page.click_pixel(40 * scale, 20)
                self.check_lookup(*page.texts(".lookup"), reflection)
                self.check_mark(reflection)

                for x in 3, 21:
                    page.click_pixel(x * scale, 20)
                    # The centre of a real pixel, in the program's pixels.
                    direction = [-1 + 2 * (x + 0.5 / scale - 0.5) / 64, 0.3, 0.6]
                    first, second, _ = page.texts(".lookup")
                    self.assertIn("sampler 2 cube#1", first)
                    self.check_lookup(first, direction)
                    self.check_lookup(second, [-part for part in direction])
                    self.check_mark(direction)

    def test_a_texel_leads_to_the_draw_into_its_face(self):
        self.capture("capture.cubes")
        self.assertEqual(page.texts(".pass > summary b"), [*(f"cube#1/{face}/0" for face in FACES), "surface#1"])
        page.click_pixel(40, 20)
        page.click(".lookup .link")
        _, x, y = texel_of((0.576, 0.768, -0.28))
        self.assertEqual(page.texts("#history h2"), [f"({x}, {y}) of cube#1/+Y/0"])
        self.assertRegex(page.texts(".entry.current")[0], "^3 .* after 0 255 0 255$")
        page.press("PageDown")
        self.assertIn("cube#1/-Y/0 after event 4", page.texts("#caption")[0])


class Limits(PageTest):
    def test_what_does_not_fit_is_named_and_the_rest_is_whole(self):
        self.assertIn("left out, to stay within capture_mb = 1 ", self.capture("capture.noise", "capture_mb=1"))
        self.assertLessEqual(self.size_of_capture(), 1_000_000)
        pixels, textures = page.texts(".notice")
        first = int(re.fullmatch(r"Left out, to stay within capture_mb = 1: the pixels of events (\d+) to 123\.", pixels)[1])
        self.assertIn("the larger levels of 1 texture.", textures)
        self.assertEqual(self.current_event(), first - 1)
        page.click_pixel(32, 32)
        self.assertEqual(len(page.texts(".entry")), first - 1)
        page.press("ArrowRight")
        self.assertEqual(page.texts("#message"), ["The pixels of this event were left out."])

    def test_the_events_are_limited(self):
        self.capture("capture.endless")
        self.assertIn("Left out: the last 7 events. A capture has at most 20,000 events", page.texts("#notices")[0])
