"""What a report says, in its reader's language. The page, the PDF and the sheet lay this out."""

from dataclasses import dataclass, field
from typing import Literal

Tone = Literal["good", "warn", "bad", "plain"]


@dataclass(frozen=True)
class Paragraph:
    """Running text. With a ``tone`` it stands out: "plain" is an answer, and the rest alerts."""

    text: str
    tone: Tone | None = None
    kind: str = field(default="paragraph", init=False)


@dataclass(frozen=True)
class Bullets:
    title: str
    lines: list[str]
    kind: str = field(default="bullets", init=False)


@dataclass(frozen=True)
class Cell:
    """A value, with a ``note`` in small print. ``shade`` runs from 0, none, to 5.

    A row whose first cell is ``chosen`` stands out.
    """

    text: str
    note: str = ""
    tone: Tone | None = None
    shade: int = 0
    chosen: bool = False


@dataclass(frozen=True)
class ReportTable:
    """A table whose first column names the rows.

    One of ``years`` is long and narrow, and is cut into parts that stand side by side.
    """

    title: str
    header: list[Cell]
    rows: list[list[Cell]]
    note: str = ""
    layout: Literal["numbers", "matrix", "prose", "years"] = "numbers"
    kind: str = field(default="table", init=False)


@dataclass(frozen=True)
class Chart:
    """A figure, which is also the file ``figures/<name>.svg``. Its ``height`` is in points."""

    name: str
    title: str
    caption: str
    alt: str
    svg: str
    height: float


@dataclass(frozen=True)
class Gallery:
    """Figures by name, and small tables, two abreast. A figure that the stock lacks is skipped."""

    parts: list[str | ReportTable]
    kind: str = field(default="gallery", init=False)


Block = Paragraph | Bullets | ReportTable | Gallery


@dataclass(frozen=True)
class ReportSection:
    """``mark`` is a warning beside the title, if the section's numbers are only an illustration."""

    name: str
    title: str
    blocks: list[Block]
    mark: str = ""


@dataclass(frozen=True)
class Headline:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Answer:
    """One of the five things that a manager asks. ``warnings`` stand out under the ``lines``."""

    question: str
    headline: str
    tone: Tone
    lines: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Brief:
    """The first page: the answers by topic, then the blocks that support them."""

    answers: dict[str, Answer]
    blocks: list[Block]
    footnote: str


@dataclass(frozen=True)
class Document:
    """The ``brief`` and the ``working`` are a page each. The ``annex`` is for a reviewer.

    ``mark`` is empty unless the model's numbers are only an illustration.
    """

    language: str
    title: str
    subtitle: str
    mark: str
    brief: Brief
    working: ReportSection
    sections: list[ReportSection]
    annex_title: str
    annex: list[ReportSection]
    charts: dict[str, Chart]
