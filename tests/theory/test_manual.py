"""The page on theory: its examples run, and it shows every public function."""

import doctest

from harvestfit import theory


def test_the_examples_run(root):
    failed, attempted = doctest.testfile(
        str(root / "docs" / "theory.md"), module_relative=False, encoding="utf-8"
    )
    assert attempted
    assert not failed


def test_every_public_function_is_shown(root):
    page = (root / "docs" / "theory.md").read_text(encoding="utf-8")
    functions = [name for name in theory.__all__ if name.islower()]
    assert [name for name in functions if f"theory.{name}(" not in page] == []
