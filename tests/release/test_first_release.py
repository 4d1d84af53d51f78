"""The program of release 0.1.0, built from its commit, beside this version."""

import pytest

FIRST_RELEASE = "67b970d"


def test_this_version_works_with_the_first(minimal, request, new_computer):
    if "bookworm" not in minimal.name:
        pytest.skip("0.1.0 builds on Debian 12 alone")
    computer = new_computer("beside", request.getfixturevalue("fresh").root)
    computer.online(
        f"""cd /root/temblor
        git worktree add --detach /root/first {FIRST_RELEASE}
        /root/first/run --version
        setup/install test
        TEMBLOR_FIRST_RELEASE=/root/first/build/bin/temblor \\
            /usr/bin/python3 -m pytest -q tests/release/beside_first_release.py"""
    )
