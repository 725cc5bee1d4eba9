"""Frame capture, and what the log says of a frame."""

import re
import struct
import zlib

from scenario import ScenarioTest


def first_pixel(path):
    """Of an RGB file. No PNG filter changes the first pixel."""
    data = path.read_bytes()
    start = data.index(b"IDAT")
    (size,) = struct.unpack(">I", data[start - 4 : start])
    return zlib.decompress(data[start + 4 : start + 4 + size])[1:4].hex()


class Capture(ScenarioTest):
    def test_the_folder_has_the_pictures_of_the_frame_that_was_asked_for(self):
        log = self.log_of("frames.labelled", D3D9GL_CAPTURE="2")
        (folder,) = self.folder.iterdir()

        self.assertIn(f"{folder.name}/index.html", log)
        self.assertEqual(folder.name, "scenarios-frame-2")
        self.assertEqual(first_pixel(folder / "frame.png"), "00ff00")
        self.assertEqual(first_pixel(folder / "texture1-face3-level1.png"), "ffffff")
        self.assertEqual(len({first_pixel(folder / f"texture1-face{face}-level0.png") for face in range(6)}), 6)

    def test_a_key_captures_the_next_frame_once(self):
        self.log_of("frames.key_pressed", config="capture_key=f7")
        self.assertEqual([folder.name for folder in self.folder.iterdir()], ["scenarios-frame-3"])

    def test_the_folder_can_be_chosen_and_a_bad_one_is_reported(self):
        self.log_of("frames.labelled", config="capture_frame=1;capture_dir=a b/c")
        self.assertTrue((self.folder / "a b/c/scenarios-frame-1/index.html").is_file())
        (self.folder / "file").touch()
        self.assertIn("cannot capture frame 1", self.log_of("frames.labelled", config="capture_frame=1;capture_dir=file"))


class Trace(ScenarioTest):
    def test_arguments_have_names_and_two_runs_give_the_same_lines(self):
        first, second = (self.log_of("frames.labelled", "+state,+draw,+texture,+resource") for _ in range(2))
        self.assertIn("SetTextureStageState(2, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR|1)", first)
        self.assertIn("SetTexture(0, cube#1)", first)
        self.assertEqual(first, second)

    def test_a_failing_call_is_quoted_with_its_result_and_cause(self):
        self.assertRegex(self.log_of("lint.reset_blocker", "warn+all"), r"Reset\(.*\) = D3DERR_INVALIDCALL: 1 objects must")
