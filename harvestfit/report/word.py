"""Laying out the advice sheet as a Word file, in styles that its reader can go on editing."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from harvestfit.plotting import style
from harvestfit.report.document import (
    Block,
    Bullets,
    Cell,
    Chart,
    Document,
    Gallery,
    Paragraph,
    ReportSection,
    ReportTable,
    Tone,
)
from harvestfit.report.pdf import pngs_of
from harvestfit.report.workbook.sheet import storable

_WIDTH, _MARGIN = 174, 18  # In millimetres, on A4.
_STYLES = {
    # The size in points, the colour, and the space before and after in points.
    "Normal": (10, style.INK, 0, 5),
    "Title": (22, style.INK, 0, 4),
    "Subtitle": (11, style.GREY, 0, 4),
    "Heading 1": (13, style.BLUE, 12, 3),
    "Heading 2": (10.5, style.INK, 6, 2),
    "Caption": (8.5, style.GREY, 3, 6),
    "Answer": (10.5, style.INK, 6, 2),
    "Warning": (10, style.RED, 0, 5),
    "Table Text": (9, style.INK, 1, 1),
}
_STYLE_OF_TONE: dict[Tone | None, str] = {"plain": "Answer", "warn": "Warning", "bad": "Warning"}
_TABLE_STYLE, _BAND = "Light Shading", "EEF2F5"
_LOCALES = {"en": "en-GB", "es": "es-ES"}


def _blank(document: Document) -> WordFile:
    """Return an empty file with the sheet's paper, styles, language and properties."""
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN)
    for name, (size, colour, before, after) in _STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        font, spacing = file.styles[name].font, file.styles[name].paragraph_format
        font.size, font.color.rgb = Pt(size), RGBColor.from_string(colour[1:].upper())
        font.name, font.italic = "Calibri", False
        font.bold = spacing.keep_with_next = name in ("Answer", "Heading 1", "Heading 2")
        spacing.keep_together = True
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    for band in file.styles[_TABLE_STYLE].element.xpath(".//w:shd"):
        band.attrib.clear()
        band.attrib.update({qn("w:val"): "clear", qn("w:fill"): _BAND})
    for language in file.styles.element.xpath(".//w:lang"):
        language.set(qn("w:val"), _LOCALES[document.language])
    facts = file.core_properties
    facts.title, facts.author, facts.comments = storable(document.title)[:255], "harvestfit", ""
    facts.created = facts.modified = datetime.now(UTC)
    return file


def _letters(heading: Cell, *cells: Cell) -> int:
    """Return how many letters wide a column should be. Its heading and long labels may wrap."""
    texts = [*heading.text.split(), *(f"{cell.text} {cell.note}" for cell in cells)]
    return min(max(map(len, texts)), 36) + 4


def _add_table(file: WordFile, data: ReportTable) -> None:
    table = file.add_table(0, len(data.header), _TABLE_STYLE)
    table.autofit = False
    letters = [_letters(*column) for column in zip(data.header, *data.rows, strict=True)]
    for column, share in zip(table.columns, letters, strict=True):
        column.width = Mm(_WIDTH * share / sum(letters))
    for row in data.header, *data.rows:
        for column, (place, cell) in enumerate(zip(table.add_row().cells, row, strict=True)):
            line = place.paragraphs[0]
            line.paragraph_format.keep_with_next = row is not data.rows[-1]
            line.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column else None
            run = line.add_run(storable(f"{cell.text} ({cell.note})" if cell.note else cell.text))
            run.bold = row is data.header or row[0].chosen
    # Setting the style on the elements is much quicker than doing so on the paragraphs.
    text_style = file.styles["Table Text"].style_id
    for element in file.element.xpath("(//w:tbl)[last()]//w:p"):
        element.style = text_style
    # Marking the header makes it repeat on a new page, and lets a screen reader name the columns.
    (header,) = file.element.xpath("(//w:tbl)[last()]/w:tr[1]")
    header.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    if data.note:
        file.add_paragraph(storable(data.note), "Caption")


def _add_charts(file: WordFile, charts: list[Chart]) -> None:
    pictures = list(zip(charts, pngs_of(charts), strict=True))
    for pair in (pictures[at : at + 2] for at in range(0, len(pictures), 2)):
        line = file.add_paragraph()
        line.paragraph_format.keep_with_next = True
        for chart, png in pair:
            run = line.add_run()
            run.add_picture(io.BytesIO(png), width=Mm(_WIDTH / 2 - 7))
            (properties,) = run.element.xpath(".//wp:docPr")
            properties.set("descr", storable(chart.alt))
        captions = file.add_paragraph(style="Caption")
        for chart, _ in pair:
            captions.add_run(storable(f"{chart.title}. ")).bold = True
            captions.add_run(storable(f"{chart.caption} "))


def _add(file: WordFile, block: Block, charts: dict[str, Chart]) -> None:
    match block:
        case ReportTable():
            _add_table(file, block)
        case Paragraph(text, tone):
            file.add_paragraph(storable(text), _STYLE_OF_TONE.get(tone))
        case Bullets(title, lines):
            file.add_heading(title, 2)
            for line in lines:
                file.add_paragraph(storable(line), "List Bullet")
        case Gallery(parts):
            _add_charts(
                file, [charts[name] for name in parts if isinstance(name, str) and name in charts]
            )


def docx_of(document: Document, sections: list[ReportSection]) -> bytes:
    """Return the file's bytes. All text goes in as text, so none of it is read as markup."""
    file = _blank(document)
    file.add_heading(storable(document.title), 0)
    file.add_paragraph(document.subtitle, "Subtitle")
    for section in sections:
        file.add_heading(section.title, 1)
        for block in section.blocks:
            _add(file, block, document.charts)
    if footnote := document.brief.footnote:
        file.add_paragraph(storable(footnote), "Caption")
    file.save(content := io.BytesIO())
    return content.getvalue()
