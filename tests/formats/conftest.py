import warnings

import pytest

from dagviz import DagvizWarning


@pytest.fixture(autouse=True)
def findings_in_place_of_warnings():
    """These tests look at a reader's findings. tests/api/test_defaults.py checks that they are raised too."""
    with warnings.catch_warnings(action="ignore", category=DagvizWarning):
        yield
