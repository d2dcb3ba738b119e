import pytest


@pytest.fixture
def saved(tmp_path):
    """A function that saves text or bytes, and returns the path."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def layout(tmp_path):
    def save(text):
        (path := tmp_path / "layout.yml").write_text(text, encoding="utf-8")
        return path

    return save
