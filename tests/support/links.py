"""Symbolic links, where the system makes them."""

import pytest


def make_link(path, target):
    """Skips the test if no link comes of it: Windows needs a privilege, and Wine only pretends."""
    try:
        path.symlink_to(target, target_is_directory=target.is_dir())
    except OSError:
        pytest.skip("this account may make no links")
    if not path.is_symlink():
        pytest.skip("this system makes no links")
