"""Each finding of lint, the harmless calls that look like it, and ten mistakes planted in the demo."""

import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

from scenario import PROGRAM, ScenarioTest

ROOT = PROGRAM.parents[2]
DEMO = ROOT / "docs/examples"

FINDINGS = {
    "lint.two_components": r"stage 0 addresses cube#1 .* has 2 components.* Use D3DFVF_TEXCOORDSIZE3\(0\)",
    "lint.count2": r"stage 0 addresses cube#1 with D3DTTFF_COUNT2.* Use D3DTTFF_COUNT3",
    "lint.no_normals": r"D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR.* no normals\. Add D3DFVF_NORMAL",
    "lint.scaled_normals": r"scale by 0\.50.* Set D3DRS_NORMALIZENORMALS",
    "lint.missing_face": r"cube#1/-Y/0, which was never written\. Fill",
    "lint.missing_level": r"texture#1/1, which was never written\. Fill",
    "lint.sampled_target": r"reads texture#1 while texture#1/0 is the render target.* Unbind",
    "lint.reset_blocker": r"cube#1 blocks Reset.* Release it",
    "lint.survivor": r"cube#1.* still alive at exit",
    "black.no_texture": r"stage 0 reads a texture with D3DTOP_MODULATE .* no texture is bound",
    "black.sprite_without_texture": r"stage 0 reads a texture with D3DTOP_MODULATE .* no texture is bound",
    "black.no_texture_for_shader": r"ps#1 can read sampler s0, but no texture is bound",
    "black.no_light": r"no light is enabled.* Call LightEnable",
    "black.no_normals": r"D3DRS_LIGHTING is on, but the vertices, D3DFVF_XYZ, have no normals",
    "black.no_material": r"the material is black.* Call SetMaterial",
    "black.shader_input": r"vs#1 takes D3DDECLUSAGE_TEXCOORD 0 in v1, but the vertices, D3DFVF_XYZ, lack it",
    "black.no_stream": r"D3DDECLUSAGE_POSITION .* is in stream 0, which has no buffer",
    "black.culled": r"none of the 3 draws .* last 3 frames shows: .* culled.* D3DCULL_CW",
    "black.too_far": r"clipped, some only by the far plane",
    "black.beside": r"clipped, as they lie beside the view",
    "black.scissor": r"the scissor rectangle leave no pixel",
    "black.never_cleared": r"the depth test reads surface#\d, which was never cleared",
    "black.cleared_once": r"surface#\d was drawn to in 9 frames without a clear",
    "black.small_depth": r"is 32x32, but the render target, surface#\d, is 64x64",
    "black.shrunk_without_levels": r"texture#1/1, which was never written",
}
CORRECT = [
    "lint.correct",
    "harmless.flat_menu_without_a_clear",
    "harmless.bar_and_fade",
    "harmless.text_with_one_level",
    "harmless.chain_filled_through_one_lock",
    "harmless.glow_shadow_and_depth_pass",
    "harmless.leaves_the_view_for_a_while",
]

#: The file, its right text and the wrong one, the demo's arguments, and what the first warning says.
PLANTED = {
    "cube: the wrong up vector for the top face": (
        "textures.c", "{{0, 1, 0}, {0, 0, -1}}", "{{0, 1, 0}, {0, 0, 1}}", [],
        r"the views of cube#\d/\+Y/0 and of face \+X are turned against each other",
    ),
    "cube: the faces are drawn with the camera's field of view": (
        "cubemap.c", "matrix_perspective(PI / 2, 1)", "matrix_perspective(0.72f, 1)", [],
        r"cube#\d/\+X/0 is drawn with a field of view of 41 by 41 degrees",
    ),
    "cube: the loop over the faces stops one short": (
        "textures.c", "face < FACE_COUNT", "face < D3DCUBEMAP_FACE_NEGATIVE_Z", [],
        r"can read cube#\d/-Z/0, which was never written",
    ),
    "cube: the texture matrix gives two components": (
        "cubemap.c", "D3DTTFF_COUNT3", "D3DTTFF_COUNT2", [],
        r"addresses cube#1 with D3DTTFF_COUNT2",
    ),
    "cube: the mirror is drawn into its own cube": (
        "cubemap.c", "if (!camera->inside_mirror)", "", [],
        r"reads (cube#\d) while \1/\+X/0 is the render target",
    ),
    "the floor's texture is never stored": (
        "cubemap.c", ".tiles = paint_texture(device, 1024, paint_tiles, NULL),", "", [],
        r"stage 0 reads a texture with D3DTOP_SELECTARG1 .* no texture is bound",
    ),
    "the material is never set": (
        "cubemap.c", "IDirect3DDevice9_SetMaterial(device, &material);", "", [],
        r"D3DRS_LIGHTING is on, but the material is black",
    ),
    "depth is not cleared": (
        "cubemap.c", "D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL", "D3DCLEAR_TARGET | D3DCLEAR_STENCIL", [],
        r"the depth test reads surface#\d, which was never cleared",
    ),
    "the shader asks for a tangent in place of the normal": (
        "shaders.c", "DCL_VERTEX(NORMAL, V(1))", "DCL_VERTEX(TANGENT, V(1))", ["--shader"],
        r"vs#1 takes D3DDECLUSAGE_TANGENT 0 in v1, but the vertices, D3DFVF_XYZ\S*, lack it",
    ),
    "the count of indices is given for that of triangles": (
        "shapes.c", "mesh->triangle_count)", "3 * mesh->triangle_count)", [],
        r"indices#\d has 6912 indices, but the draw reads 20736 from index 0",
    ),
}  # fmt: skip


class Findings(ScenarioTest):
    def findings(self, cases):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            logs = pool.map(lambda case: self.log_of(case, "+lint"), cases)
        return {case: re.findall(r":lint: (.*)", log) for case, log in zip(cases, logs)}

    def test_each_mistake_is_explained_once_with_its_remedy(self):
        for case, findings in self.findings(FINDINGS).items():
            with self.subTest(case):
                self.assertEqual(len(findings), 1, findings)
                self.assertRegex(findings[0], FINDINGS[case])

    def test_a_correct_program_gets_no_lines(self):
        self.assertEqual(self.findings(CORRECT), {case: [] for case in CORRECT})

    def test_it_is_off_unless_asked_for(self):
        self.assertNotIn("lint", self.log_of("lint.count2"))


class PlantedMistakes(ScenarioTest):
    def warnings(self, number, file="cubemap.c", right="", wrong="", arguments=()):
        """Builds the demo with one file changed, and runs it for a frame on a driver that draws nothing."""
        source, folder = (DEMO / file).read_text(), self.folder / str(number)
        self.assertTrue(not right or source.count(right) == 1, right)
        folder.mkdir()
        (folder / file).write_text(source.replace(right, wrong))
        subprocess.check_call(["make", "--silent", "-C", ROOT, "changed-demo", f"CHANGED={folder / file}"], env=os.environ | {"MAKEFLAGS": ""})
        process = subprocess.run(
            [folder / "cubemap", "--size", "64x36", "--sky-size", "8", "--frames", "1", *arguments],
            env=os.environ | {"D3D9GL_DEBUG": "warn+all,-summary", "D3D9GL_CONFIG": "self_check=off;shader_cache=off", "GALLIUM_NOOP": "1"},
            capture_output=True,
            text=True,
        )
        return re.findall(r"^t\d+:f\d+:\w+:\w+: (.*)", process.stderr, re.MULTILINE), process.returncode

    def test_the_demo_as_it_is_gets_no_line(self):
        for number, arguments in enumerate([[], ["--shader"]]):
            self.assertEqual(self.warnings(number, arguments=arguments), ([], 0))

    def test_the_first_line_names_the_cause(self):
        for number, (mistake, (*change, cause)) in enumerate(PLANTED.items()):
            with self.subTest(mistake):
                lines, _ = self.warnings(number, *change)
                self.assertRegex(lines[0] if lines else "", cause)
