"""Runs the Check unit tests, and the Python tests of the product's commands in tests/product/."""

import re
import unittest
from collections.abc import Iterator

from .common import ROOT, Outcome, Result, fresh_log, is_selected, run_logged

CHECK_LINE = re.compile(r"[^:]+:\d+:([PFE]):(\w+):(\w+):\d+: .*")


def run_unit(cases: list[str]) -> list[Result]:
    log = fresh_log("unit")
    results: list[Result] = []
    selections = [{"CK_RUN_SUITE": name.partition(".")[0]} for name in cases]
    for selection in selections or [{}]:
        process = run_logged(["build/asan/unit"], {"CK_VERBOSITY": "verbose", **selection}, log)
        for match in filter(None, map(CHECK_LINE.fullmatch, process.lines)):
            outcome = Outcome.PASS if match[1] == "P" else Outcome.FAIL
            results.append(Result(f"{match[2]}.{match[3]}", outcome, [match[0], f"see {log.relative_to(ROOT)}"]))
        if process.status != 0 and all(result.outcome is Outcome.PASS for result in results):
            results.append(Result("(program)", Outcome.FAIL, [*process.lines[-40:], process.ending]))
    return results


def tests_in(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        yield from tests_in(test) if isinstance(test, unittest.TestSuite) else [test]


def run_product(cases: list[str]) -> list[Result]:
    folder = ROOT / "tests/product"
    found = tests_in(unittest.TestLoader().discover(str(folder))) if folder.is_dir() else iter(())
    tests = [test for test in found if is_selected(test.id(), cases)]
    record = unittest.TestResult()
    unittest.TestSuite(tests).run(record)
    results = [Result(test.id(), Outcome.FAIL, trace.splitlines()) for test, trace in record.failures + record.errors]
    results += [Result(test.id(), Outcome.SKIP, [reason]) for test, reason in record.skipped]
    # A subtest is named "test (parameters)", and a fixture "setUpClass (class)".
    parts = [result.name.partition(" ") for result in results]
    ended = {rest.strip("()") if first.startswith("setUp") else first for first, _, rest in parts}
    passed = [test.id() for test in tests if not any(f"{test.id()}.".startswith(f"{name}.") for name in ended)]
    return results + [Result(name, Outcome.PASS) for name in passed]
