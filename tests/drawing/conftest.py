from xml.etree import ElementTree

import pytest


@pytest.fixture
def saved(tmp_path):
    def save(animation, step=None):
        animation.save(tmp_path / "still.svg", step)
        return ElementTree.parse(tmp_path / "still.svg").getroot()

    return save
