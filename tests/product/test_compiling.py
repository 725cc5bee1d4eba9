"""Who compiles a new program, and what draws in the meantime. A test waits for what it expects, however long that takes."""

import re
import time

from scenario import ScenarioTest

STATES, COMPILED_AT_ONCE = 8, 3
SERVED, TAKEN_OVER = "a general program serves a new state", "from the background comes into use"
BY_RENDER_THREAD = re.compile(r"compiling program \w+$", re.MULTILINE)


class Compiling(ScenarioTest):
    def launch(self, case, config=""):
        process = self.start(f"compiling.{case}", "+shader,+cache", f"shader_cache_dir=cache;{config}")
        self.addCleanup(process.kill)
        return process

    def log_until(self, process, words, count):
        lines = []
        while sum(words in line for line in lines) < count:
            lines.append(process.stderr.readline())
            self.assertTrue(lines[-1], "".join(lines))
        return "".join(lines)

    def let_go(self, process):
        (self.folder / "go-on").touch()
        log = self.finish(process)
        (self.folder / "go-on").unlink()
        return log

    def settle(self, config=""):
        process = self.launch("bursts_until_told", config)
        log = self.log_until(process, TAKEN_OVER, STATES - COMPILED_AT_ONCE)
        self.let_go(process)
        return log

    def test_a_general_program_serves_all_but_the_first_few_new_states(self):
        self.assertEqual(self.finish(self.launch("one_burst")).count(SERVED), STATES - COMPILED_AT_ONCE)

    def test_all_is_compiled_at_once_without_the_option_or_without_binaries(self):
        for config in "background_compile=off", "disable_extensions=GL_ARB_get_program_binary":
            log = self.finish(self.launch("one_burst", f"shader_cache=off;{config}"))
            self.assertNotRegex(log, f"{SERVED}|in the background")

    def test_lean_programs_take_over_and_the_next_run_needs_no_other(self):
        log = self.settle()
        self.assertNotRegex(log[log.index(TAKEN_OVER) :], BY_RENDER_THREAD)
        self.assertNotRegex(self.finish(self.launch("one_burst")), f"{SERVED}|compiling program")

    def test_they_take_over_without_a_cache_too(self):
        log = self.settle("shader_cache=off")
        self.assertIn("from memory", log)
        self.assertNotRegex(log[log.index(TAKEN_OVER) :], BY_RENDER_THREAD)

    def test_shaders_are_compiled_before_their_first_draw(self):
        process = self.launch("shaders_drawn_when_told")
        while len(list(self.folder.glob("cache/scenarios/????????????????-*"))) < 2:
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        self.assertNotRegex(self.let_go(process), BY_RENDER_THREAD)

    def test_the_program_may_end_while_the_compiler_works(self):
        for case in "ended_by_exit", "ended_by_sdl_quit":
            process = self.launch(case, "shader_cache=off")
            self.log_until(process, "in the background", 3)
            self.assertNotIn(":err:", self.let_go(process))
