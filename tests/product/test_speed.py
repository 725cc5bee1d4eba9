"""That each speed mechanism does what it is for, counted rather than timed; and the shader cache."""

import os
import re
import struct

from scenario import ScenarioTest

# Three fragment stages, and the vertex stage that they have in common.
STAGES = 4
LLVMPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}


class Mechanisms(ScenarioTest):
    def second_frame(self, config=""):
        log = self.log_of("frames.many_draws", "+present", config)
        figures = re.search(r":f2:.* frame had (\d+) draws, made with (\d+) in OpenGL, in (\d+) chunks", log)
        return tuple(map(int, figures.groups()))

    def test_draws_merge_across_matrices_and_meshes(self):
        self.assertEqual(self.second_frame(), (60, 2, 1))

    def test_each_switch_turns_its_mechanism_off(self):
        self.assertEqual(self.second_frame("merge_draws=off")[1], 60)
        self.assertEqual(self.second_frame("pool_buffers=off")[1], 30 + 1)
        self.assertEqual(self.second_frame("stream_small_draws=off")[1], 1 + 30)
        self.assertEqual(self.second_frame("batch_commands=off")[2], 60 + 1)

    def test_a_lone_back_buffer_is_shown_without_a_copy(self):
        logs = [self.log_of("frames.many_draws", "+present", config) for config in ("", "lend_back_buffer=off")]
        self.assertEqual([log.count("shown without a copy") for log in logs], [2, 0])

    def test_a_mesh_is_skipped_on_the_five_faces_that_cannot_see_it(self):
        logs = [self.log_of("frames.six_views", "+draw", config) for config in ("", "cull_meshes=off")]
        self.assertEqual([log.count("out of view") for log in logs], [5, 0])

    def test_llvmpipe_copies_a_frame_to_the_window(self):
        logs = [self.log_of("frames.many_draws", "+present", config, **LLVMPIPE) for config in ("", "blit_present=off")]
        self.assertEqual([log.count("copied to the window as it is") for log in logs], [2, 0])

    def test_a_frame_that_builds_on_the_last_keeps_the_windows_format(self):
        log = self.log_of("frames.key_pressed", "+present", **LLVMPIPE)
        self.assertEqual((log.count("copied to the window as it is"), log.count("leaves the window's format")), (5, 0))

    def test_llvmpipe_gets_long_draws_apart_and_in_pieces(self):
        logs = [self.log_of("frames.long_draws", "+draw", config, **LLVMPIPE) for config in ("", "early_flush=off")]
        self.assertEqual([log.count("30000 vertices are drawn in pieces") for log in logs], [2, 0])

    def test_only_the_locked_ranges_of_a_large_buffer_are_uploaded(self):
        sizes = re.findall(r"uploading (\d+) bytes", self.log_of("frames.small_locks", "+buffer"))
        self.assertEqual(sizes, [str(4 << 20), "64", "64"])

    def test_only_what_draws_read_of_a_discarded_buffer_is_uploaded(self):
        sizes = re.findall(r"uploading (\d+) bytes", self.log_of("frames.large_discards", "+buffer"))
        self.assertEqual(sum(map(int, sizes)), 3 * 9000 * 16)

    def test_small_draws_from_several_dynamic_streams_merge_and_upload_nothing(self):
        log = self.log_of("frames.separate_streams", "+buffer,+present")
        self.assertIn("had 30 draws, made with 1 in OpenGL", log)
        self.assertNotIn("uploading", log)


class Variants(ScenarioTest):
    """The no-op driver has 32 units, and so a shelf of 24, and is taken for a GPU."""

    def third_frame(self, case, config="", driver=LLVMPIPE | {"GALLIUM_NOOP": "1"}):
        log = self.log_of(f"frames.skins_under_{case}", "+present,+shader", f"background_compile=off;{config}", **driver)
        batches = re.search(r":f3:.* frame had 480 draws, made with (\d+) in OpenGL", log)[1]
        return int(batches), sorted(re.findall(r"numbered variant, with the samplers (\w+) on the shelf", log))

    def test_a_run_of_textures_merges_a_shelf_at_a_time(self):
        self.assertEqual(self.third_frame("one_program")[0], 480 // 24)

    def test_a_program_that_is_always_interrupted_is_numbered_but_gets_no_shelf(self):
        self.assertEqual(self.third_frame("changing_programs"), (480, ["0", "0"]))

    def test_each_has_its_switch(self):
        self.assertEqual(self.third_frame("one_program", "merge_textures=off"), (480, ["0"]))
        self.assertEqual(self.third_frame("one_program", "merge_textures=off;number_draws=off"), (480, []))

    def test_a_driver_that_shades_on_the_cpu_gets_none(self):
        self.assertEqual(self.third_frame("one_program", driver=LLVMPIPE), (480, []))


class ShaderCache(ScenarioTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "cache/scenarios"

    def launch(self, config=""):
        return self.start("frames.three_programs", "+cache,+shader", f"shader_cache_dir=cache;{config}")

    def compiled(self, config=""):
        return self.finish(self.launch(config)).count("compiling program")

    def test_the_second_run_compiles_nothing(self):
        self.assertEqual([self.compiled(), self.compiled(), self.compiled("shader_cache=off")], [STAGES, 0, STAGES])

    def test_whole_programs_are_kept_where_stages_cannot_be_shared(self):
        whole = "disable_extensions=GL_ARB_separate_shader_objects"
        self.assertEqual([self.compiled(whole), self.compiled(whole)], [3, 0])

    def test_it_lives_in_the_users_cache_folder(self):
        self.log_of("frames.three_programs", XDG_CACHE_HOME=str(self.folder))
        self.assertEqual(len(list((self.folder / "d3d9gl/scenarios").iterdir())), STAGES)

    def test_damaged_short_and_newer_entries_are_replaced(self):
        self.compiled()
        damaged, short, newer, _ = sorted(self.cache.iterdir())
        damaged.write_bytes(damaged.read_bytes()[:-9] + b"corrupted")
        short.write_bytes(short.read_bytes()[:20])
        newer.write_bytes(newer.read_bytes()[:8] + struct.pack("<I", 2) + newer.read_bytes()[12:])
        self.assertEqual([self.compiled(), self.compiled()], [3, 0])

    def test_an_entry_of_another_program_is_not_used(self):
        self.compiled()
        first, second, *_ = sorted(self.cache.iterdir())
        second.write_bytes(first.read_bytes())
        self.assertEqual(self.compiled(), 1)

    def test_a_folder_that_cannot_be_written_is_only_a_warning(self):
        (self.folder / "cache").touch()
        self.assertIn("new shaders will not be kept", self.finish(self.launch()))

    def test_two_processes_fill_it_at_once(self):
        for process in [self.launch(), self.launch()]:
            self.finish(process)
        self.assertEqual((len(list(self.cache.iterdir())), self.compiled()), (STAGES, 0))

    def test_the_oldest_entries_make_room_and_other_files_stay(self):
        self.cache.mkdir(parents=True)
        for age, name in enumerate(["notes.txt", "old.d3d9gl", "new.d3d9gl"], 1):
            (self.cache / name).write_bytes(bytes(600_000))
            os.utime(self.cache / name, (age, age))
        self.compiled("shader_cache_mb=1")
        self.assertEqual([(self.cache / name).exists() for name in ("notes.txt", "old.d3d9gl", "new.d3d9gl")], [True, False, True])
