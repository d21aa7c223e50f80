"""The manual's commands run, and print the lines that it shows."""

import re


def test_the_examples_print_what_the_page_shows(ask, root, in_study):
    page = (root / "docs" / "whatif.md").read_text(encoding="utf-8")
    examples = re.findall(r"^\$ harvestfit (.*)\n((?:[^$`].*\n)+)", page, flags=re.MULTILINE)
    assert len(examples) == page.count("$ harvestfit") > 0
    for line, shown in examples:
        printed = [text.split() for text in ask(line).splitlines()]
        for text in shown.splitlines():
            assert text == "..." or text.split() in printed, (line, text)
