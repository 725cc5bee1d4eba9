"""What the log warns of and what it only traces, its summary, its end at a crash, and the folder for a bug report."""

import os
import re
import shutil
import signal
import zipfile

from scenario import ScenarioTest
from test_command import CommandTest
from test_library import ROOT, ClientTest


def lines_of(log, prefix):
    return re.findall(rf"^t\d+:f\d+:{prefix}: (.*)", log, re.MULTILINE)


class Warnings(ScenarioTest):
    def test_a_no_to_a_question_is_only_a_trace(self):
        self.assertEqual(self.log_of("log.questions", "warn+all"), "")
        trace = "\n".join(lines_of(self.log_of("log.questions", "+all"), r"trace:\w+"))
        for method in "CheckDeviceFormat", "GetRenderTarget", "CreateQuery", "GetContainer", "GetSurfaceLevel", "LockRect":
            self.assertRegex(trace, rf"\n{method}\(.*\) = (D3DERR|E)_\w+: ")

    def test_a_refused_lock_with_no_copy_after_it_is_a_warning(self):
        (line,) = lines_of(self.log_of("log.lock_without_a_way_out", "warn+all"), "warn:texture")
        self.assertRegex(line, r"LockRect\(texture#1/0.* = D3DERR_INVALIDCALL: it is in D3DPOOL_DEFAULT")

    def test_each_cause_appears_once_and_the_summary_has_the_worst_first(self):
        log = self.log_of("log.repeats", "warn+all,-lint")
        overruns = [line for line in lines_of(log, "warn:draw") if "Patch" not in line]
        refusals, summary = lines_of(log, "warn:texture"), lines_of(log, "warn:summary")

        self.assertEqual(
            [line.split(";")[0] for line in overruns],
            [f"stream 0 has 3 vertices in vertices#{number}, but the draw reads 1 to 3" for number in (1, 2)],
        )
        self.assertEqual(len(refusals), 6)
        self.assertIn("only counted", refusals[-1])
        self.assertEqual(
            [line.split(")")[0] for line in summary],
            [
                "1 x (fixme, draw, from frame 1",
                "100 x (warn, draw, from frame 1, 2 causes",
                "20 x (warn, texture, from frame 1, over 5 causes",
                "1 x (warn, draw, from frame 1",
            ],
        )

    def test_a_trace_shows_every_failure(self):
        log = self.log_of("log.repeats", "+texture,+draw,-summary")
        self.assertEqual(log.count("= D3DERR_INVALIDCALL: level 9"), 20)
        self.assertEqual(log.count("but the draw reads"), 100)

    def test_nothing_is_summed_up_unless_logging_is_on(self):
        self.assertEqual(lines_of(self.log_of("log.repeats"), r"warn:\w+"), [])

    def test_a_file_of_warnings_opens_with_the_driver_and_only_what_it_lacks(self):
        self.log_of("lint.correct", "warn+all", "disable_extensions=GL_ARB_clip_control", D3D9GL_LOG="warnings.log")
        log = (self.folder / "warnings.log").read_text()
        self.assertRegex(log, "(?s):init: driver: .*fast path off: GL_ARB_clip_control")
        self.assertNotIn(" on: ", log)

    def test_a_failure_quotes_its_own_call_and_not_a_nested_one(self):
        (line,) = lines_of(self.log_of("log.failed_creation", "warn+all,-summary"), r"warn:\w+")
        self.assertRegex(line, r"^CreateDevice\(.*count 9.* = D3DERR_INVALIDCALL")


class NativeCrash(ScenarioTest):
    def crash(self, debug, sanitizer):
        process = self.start("log.crash", debug, ASAN_OPTIONS=sanitizer)
        return process.communicate()[1], process.returncode

    def test_the_log_ends_with_the_last_calls_and_the_last_failure(self):
        log, status = self.crash("+query", "handle_segv=0")
        self.assertEqual(status, -signal.SIGSEGV)
        self.assertRegex(log, r"err:crash: SIGSEGV ends the program\n(.*:crash: call .*\n){15}.*last call .*FOGENABLE.*\n")
        self.assertRegex(log.splitlines()[-1], r"last failure .*GetSurfaceLevel\(texture#1, level 9\) = D3DERR_INVALIDCALL")

    def test_the_handler_that_was_there_still_runs(self):
        log, status = self.crash("warn+all", "exitcode=42:symbolize=0")
        self.assertEqual(status, 42)
        self.assertRegex(log, r"(?s)last failure.*AddressSanitizer")

    def test_nothing_is_watched_unless_logging_is_on(self):
        self.assertEqual(self.crash("", "handle_segv=0"), ("", -signal.SIGSEGV))


class WindowsCrash(ClientTest):
    def test_the_programs_own_filter_ends_it_after_the_last_calls(self):
        log = self.client("create mistake frame filter crash", status=5, D3D9GL_DEBUG="warn+all")
        self.assertRegex(log, r"err:crash: an access violation .* writing 0x10 at client.exe\+0x")
        self.assertRegex(log, r"last call .*Present\(.*\n.*last failure .*GetBackBuffer.*\n$")

    def test_a_fault_that_is_a_question_is_no_crash(self):
        self.assertEqual(self.client("markers probe unload", D3D9GL_DEBUG="warn+all").count(":crash:"), 0)

    def test_a_handled_fault_is_told_once_and_the_program_goes_on(self):
        log = self.client("markers survive survive unload survive", D3D9GL_DEBUG="warn+all")
        self.assertEqual((log.count("unless the program handles it"), log.count("survived")), (1, 3), log)


class WindowsExit(ClientTest):
    def test_the_summary_comes_after_what_is_still_alive(self):
        log = self.client("create mistake mistake", D3D9GL_DEBUG="warn+all")
        self.assertRegex(log, r"\nt0:f1:warn:lint: a device is still alive.*\nt0:f1:warn:summary: 2 x .*GetBackBuffer.*\n.* 1 x .*\n")


class ReportFolder(ScenarioTest):
    def report(self, case, debug="", config="", **variables):
        home = self.folder / "people/Zaphod B"
        home.mkdir(parents=True, exist_ok=True)
        process = self.start(case, debug, f"report=on;{config}", HOME=str(home), USER="zbeeble", **variables)
        process.communicate()
        return self.folder / "scenarios-report"

    def test_it_holds_what_it_says_and_nothing_private(self):
        home = self.folder / "people/Zaphod B"
        label = f"saved by ZBeeble in {str(home).replace('/', chr(92))}\\games, zbeebles"
        folder = self.report("log.labelled_frame", "+marker", f"capture_frame=1;dump_shaders={home}/x;zbeeble=1", LABEL=label)
        texts = {path.name: path.read_text(errors="replace") for path in folder.rglob("*") if path.is_file()}

        for name in "system.txt", "summary.txt", "log.txt":
            self.assertIn(name, texts["README.txt"])
        for words in "d3d9gl 1.", "system: ", "driver: ", "self-check: ran", 'dump_shaders="[home]/x"', 'unknown option "[user]"':
            self.assertIn(words, texts["system.txt"])
        self.assertIn("1 x (warn, texture, from frame 1) GetSurfaceLevel", texts["summary.txt"])
        self.assertIn("saved by [user] in [home]\\games, zbeebles", texts["log.txt"])
        self.assertTrue((folder / "scenarios-frame-1/index.html").is_file())
        self.assertTrue(any("saved by [user]" in text for name, text in texts.items() if not name.endswith(".txt")))
        for name, text in texts.items():
            self.assertNotRegex(text, r"(?i)zaphod|zbeeble\b", name)

    def test_a_crash_ends_its_log_and_an_earlier_report_stays(self):
        first = self.report("log.crash", ASAN_OPTIONS="handle_segv=0")
        self.report("log.questions", "+all")
        self.assertIn("last failure", (first / "log.txt").read_text().splitlines()[-1])
        second = self.folder / "scenarios-report-2"
        self.assertEqual((second / "summary.txt").read_text(), "No error and no warning.\n")
        self.assertLessEqual((second / "log.txt").stat().st_size, 256 * 1024)


class ReportCommand(CommandTest):
    def report(self, *steps):
        shutil.copy(ROOT / "build/win64/client.exe", self.folder)
        output = self.d3d9gl("report", self.folder / "client.exe", *steps, WINE=os.environ["WINE64"], USER="spiel")
        with zipfile.ZipFile(self.scratch / "client-report.zip") as archive:
            return output, {name.split("/")[-1]: archive.read(name).decode() for name in archive.namelist()}

    def test_the_archive_tells_of_a_program_that_was_killed(self):
        output, texts = self.report("load", "create", "mistake", "die")
        self.assertEqual(sorted(texts), ["README.txt", "command.txt", "log.txt", "summary.txt", "system.txt"])
        for name in texts:
            self.assertIn(name, output)
        self.assertRegex(texts["command.txt"], r"Wine: wine-\d")
        self.assertRegex(texts["system.txt"], r'(?s)program ".*/Mein \[user\] für.*system: Wine \d.*driver: ')
        self.assertIn("GetBackBuffer", texts["summary.txt"])
        self.assertEqual([path.name for path in self.folder.iterdir()], ["client.exe"])

    def test_it_says_so_if_the_program_never_called(self):
        output, texts = self.report()
        self.assertIn("did not call d3d9gl", output)
        self.assertIn("did not call d3d9gl", texts["command.txt"])
