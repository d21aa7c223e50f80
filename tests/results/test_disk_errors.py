"""A disk that is full or read-only is named, with the cause and the fix."""

import errno
import os
import sys
from pathlib import Path

import pytest

from harvestfit.cli import main
from harvestfit.files import disk_error_text
from harvestfit.results.publishing import publishing


def failing(number):
    def write(*_):
        raise OSError(number, os.strerror(number))  # A failed write names no file.

    return write


@pytest.mark.parametrize(
    ("number", "words"), [(errno.ENOSPC, "is full"), (errno.EROFS, "is read-")]
)
def test_add_names_the_folder(root, tmp_path, monkeypatch, capsys, number, words):
    monkeypatch.setattr(Path, "write_bytes", failing(number))
    arguments = ["add", str(root / "data/simulated.csv"), "--dir", str(tmp_path)]
    monkeypatch.setattr(sys, "argv", ["harvestfit", *arguments])
    with pytest.raises(SystemExit) as ended:
        main()
    assert ended.value.code == 1
    assert f"Error: {tmp_path / 'data'}: the disk {words}" in capsys.readouterr().err


def test_publishing_names_the_results_and_not_their_hidden_draft(tmp_path):
    with pytest.raises(OSError) as raised, publishing(tmp_path / "hake"):
        failing(errno.ENOSPC)()
    assert disk_error_text(raised.value).startswith(f"{tmp_path / 'hake'}: the disk is full. Free")
