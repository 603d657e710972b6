import json

import pytest

from seisq.cli import main


@pytest.fixture
def save(tmp_path):
    def run(text, name="table.csv", encoding="utf-8"):
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return path

    return run


@pytest.fixture
def inspect(capsys):
    """What `seisq inspect --json` prints, or its refusal."""

    def run(path, *options):
        status = main(["inspect", str(path), "--json", *map(str, options)])
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run
