"""Sums pytest's JUnit reports in one line, and fails if no test passed."""
import sys
from collections import Counter
from xml.etree import ElementTree


def outcome(case):
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    if case.find("skipped[@type='pytest.xfail']") is not None:
        return "failed as listed"
    return "passed" if case.find("skipped") is None else "skipped"


counts = Counter(outcome(case) for report in sys.argv[1:]
                 for case in ElementTree.parse(report).iter("testcase"))
print(f"\nreleased: {counts.total()} tests:", ", ".join(
    f"{counts[name]} {name}" for name in ("passed", "failed", "failed as listed", "skipped")))
sys.exit(counts["passed"] == 0)
