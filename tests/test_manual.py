"""The manual's reference pages follow the schemas, and its links lead somewhere."""

import re

import pytest

from harvestfit.settings import Settings
from scripts.write_reference import pages


@pytest.fixture(scope="module")
def made():
    return pages()


def test_the_reference_pages_are_up_to_date(root, made):
    for name, text in made.items():
        assert (root / "docs" / name).read_text(encoding="utf-8") == text, (
            "Run scripts/write_reference.py."
        )


def test_the_page_of_settings_names_every_key(made):
    schema = Settings.model_json_schema()
    keys = {key for table in [schema, *schema["$defs"].values()] for key in table["properties"]}
    quoted = " ".join(re.findall(r"`([^`\n]+)`", made["settings.md"]))
    assert keys - set(re.findall(r"\w+", quoted)) == set(), "Give each a docstring."


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_page_and_a_heading(root):
    broken = []
    for page in [*root.glob("*.md"), *root.glob("docs/*.md")]:
        for link in re.findall(r"\]\((?!http)([^) ]+)\)", page.read_text(encoding="utf-8")):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []
