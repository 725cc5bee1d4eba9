"""Runs a case of tests/scenarios natively, in a scratch folder, and gives its log."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(__file__).resolve().parents[2] / "build/asan/scenarios"


class ScenarioTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def start(self, case, debug="", config="", **variables):
        environment = os.environ | {"D3D9GL_DEBUG": debug, "D3D9GL_CONFIG": config, "ASAN_OPTIONS": "detect_leaks=0"}
        return subprocess.Popen(
            [PROGRAM, case],
            cwd=self.folder,
            env=environment | variables,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )

    def finish(self, process):
        output, log = process.communicate()
        self.assertEqual(process.returncode, 0, output + log)
        return log

    def log_of(self, *arguments, **keywords):
        return self.finish(self.start(*arguments, **keywords))
