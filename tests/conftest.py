import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every outside program, so there a skip means that a check was lost."""
    report = yield
    if report.skipped and os.environ.get("TRAINSTOP_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"no skip is allowed: {report.longrepr}"
    return report


def pytest_collection_modifyitems(items):
    """A file is one worker's job, so the longest start first."""
    items.sort(key=lambda item: not item.path.name.startswith(("test_lab", "60-", "test_studies")))
