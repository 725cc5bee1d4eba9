"""The demo and the benchmark run on our DLL."""

import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class ExamplesTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def call(self, *command):
        log = self.scratch / "log"
        with log.open("w") as output:
            status = subprocess.call(
                command, cwd=self.scratch, env=os.environ | {"WINEDLLOVERRIDES": "d3d9=n"}, stdout=output, stderr=output
            )
        return status, log.read_text()

    def demo(self, *arguments):
        return self.call(os.environ["WINE64"], ROOT / "build/win64/cubemap.exe", *arguments)

    def test_the_demo_draws_each_mode_differently_and_without_a_warning(self):
        pictures = set()
        for mode in [], ["--shader"], ["--infinite-viewer"]:
            outcome = self.demo("--size", "96x54", "--sky-size", "16", "--screenshot", "frame.png", *mode)
            self.assertEqual(outcome, (0, ""))
            picture = (self.scratch / "frame.png").read_bytes()
            self.assertEqual(struct.unpack_from(">II", picture, 16), (96, 54))
            pictures.add(picture)
        self.assertEqual(len(pictures), 3)

    def test_the_demo_says_why_it_cannot_use_a_sky(self):
        (self.scratch / "sky.dds").write_bytes(b"DDS but too short")
        self.assertEqual(self.demo("--cube", "sky.dds"), (1, "cannot use sky.dds: its header is damaged\n"))

    def test_the_benchmark_draws_what_hand_written_opengl_draws(self):
        choices = ["limit", "--bits", "64", "--driver", "llvmpipe", "--rounds", "1", "--seconds", "0.01"]
        status, output = self.call(sys.executable, ROOT / "tests/bench/compare.py", *choices)
        self.assertEqual(status, 0, output)
        self.assertRegex(output, r"objects .*x  picture same")
