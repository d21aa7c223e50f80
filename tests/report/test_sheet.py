"""The advice sheet, as python-docx reads it and LibreOffice sets it."""

import re
import shutil
import subprocess

import docx
import pytest


def test_it_has_real_headings_tables_and_alt_text(report):
    file = docx.Document(report("overfished").folder / "advice.docx")
    assert [each.text for each in file.paragraphs if each.style.name == "Heading 1"] == [
        *("Advice", "The stock over time", "Catch options and risk", "Basis of the advice"),
        *("Quality of the assessment", "Reference points", "History of advice and catch"),
    ]
    assert len(file.tables) == len(file.element.xpath("//w:tblHeader")) == 3
    described = file.element.xpath("//wp:docPr/@descr")
    assert len(described) == len(file.inline_shapes) == 4 and all(described)
    assert ["2000", "50"] in [row[:2] for row in report("overfished").sheet()[1]]


def test_an_unfit_stock_gives_its_stopgap_and_no_other_catch(report):
    (paragraphs, rows), summary = report("anchovy").sheet(), report("anchovy").summary
    amounts = re.findall(r"([\d.]+) million tonnes", " ".join(paragraphs))
    assert set(amounts) == {f"{summary['stopgap']['catch']:.3g}"}  # It is also the last catch.
    assert [row[0] for row in rows] == ["Year", *map(str, range(1964, 1975))]


def test_names_stay_text(report, hostile_names):
    paragraphs, _ = report("hostile").sheet()
    assert paragraphs[0] == " ".join(hostile_names)
    assert "Base de la recomendación" in paragraphs


def test_an_edited_sheet_is_kept(assessed, tmp_path):
    assessed("typed").save(tmp_path)
    file = docx.Document(tmp_path / "advice.docx")
    file.add_paragraph("Agreed by the working group.")
    file.save(tmp_path / "advice.docx")
    for _ in range(2):
        assessed("typed").save(tmp_path)
    last = {path.name: docx.Document(path).paragraphs[-1].text for path in tmp_path.glob("*.docx")}
    assert "Agreed" not in last.pop("advice.docx")
    assert list(last.values()) == ["Agreed by the working group."]


def test_libreoffice_sets_it_on_two_or_three_pages(report, tmp_path):
    if not (shutil.which("soffice") and shutil.which("pdftotext")):
        pytest.skip("LibreOffice (soffice) or pdftotext is not installed")
    names = "overfished", "anchovy", "hostile", "grid", "fin-whale"
    files = [shutil.copy(report(n).folder / "advice.docx", tmp_path / f"{n}.docx") for n in names]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run(["soffice", profile, *convert, *files], check=True, capture_output=True)
    for name in names:
        text = subprocess.check_output(["pdftotext", tmp_path / f"{name}.pdf", "-"]).decode()
        assert text.count("\f") in (2, 3), name
        assert ("<script>alert(1)</script> =1+1" in text) == (name == "hostile")
