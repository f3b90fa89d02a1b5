"""A pytest plugin for running the host tests of release 1.0 on today's build."""
from pathlib import Path

import pytest

TODAY = Path(__file__).resolve().parents[3]
CORRECTED = TODAY / "tests/released/corrected.txt"


def corrected_results():
    lines = [line for line in CORRECTED.read_text().splitlines() if line and line[0] != "#"]
    for name, _, result in (line.partition(" # ") for line in lines):
        if not result.strip():
            raise pytest.UsageError(f"{CORRECTED.name} gives no wrong result for {name}")
        yield name.strip(), result


@pytest.hookimpl(tryfirst=True)  # before -k leaves tests out
def pytest_collection_modifyitems(items):
    for name, result in corrected_results():
        named = [item for item in items if name in (item.nodeid, item.nodeid.partition("[")[0])]
        if not named:
            raise pytest.UsageError(f"{CORRECTED.name} names {name}, which is no test of 1.0")
        for item in named:
            item.add_marker(pytest.mark.xfail(reason=result))

    # These tests find their command in the source tree, where the others look in PATH.
    for item in items:
        if hasattr(item.module, "HIC_DASK"):
            item.module.HIC_DASK = TODAY / "scripts/hic-dask"
