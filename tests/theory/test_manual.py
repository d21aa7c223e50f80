"""The page on theory: its examples run, and it shows every public function as it is called."""

import doctest
import inspect
import re

import pytest

from harvestfit import theory


def test_the_examples_run(root):
    failed, attempted = doctest.testfile(
        str(root / "docs" / "theory.md"), module_relative=False, encoding="utf-8"
    )
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", [name for name in theory.__all__ if name.islower()])
def test_every_public_function_is_shown_with_its_arguments(root, name):
    page = (root / "docs" / "theory.md").read_text(encoding="utf-8")
    (shown,) = re.findall(rf"`{name}\((.*?)\)`", page)
    assert ", ".join(inspect.signature(getattr(theory, name)).parameters).startswith(shown)
