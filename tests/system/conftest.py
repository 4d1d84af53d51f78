"""Fixtures for tests that run the real program. Helpers live in the `rig` package."""

import pytest

from rig.processes import Rig


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as started:
        yield started
