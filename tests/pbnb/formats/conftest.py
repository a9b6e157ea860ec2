import pytest

import pbnb


@pytest.fixture
def load(tmp_path):
    """Load from contents instead of paths."""

    def path(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    def load(name, content, ballots=None, **options):
        return pbnb.load(path(name, content), ballots and path("ballots.csv", ballots), **options)

    return load
