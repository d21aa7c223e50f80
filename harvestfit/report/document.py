"""What a report says, in its reader's language. The page and the PDF only lay this out."""

from dataclasses import dataclass, field
from typing import Literal

Tone = Literal["good", "warn", "bad", "plain"]


@dataclass(frozen=True)
class Paragraph:
    text: str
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
    """A table whose first column names the rows. ``mark`` warns that it is an illustration."""

    title: str
    header: list[Cell]
    rows: list[list[Cell]]
    note: str = ""
    mark: str = ""
    layout: Literal["numbers", "matrix", "prose"] = "numbers"
    kind: str = field(default="table", init=False)


@dataclass(frozen=True)
class Chart:
    """A figure, which is also the file ``figures/<name>.svg``."""

    name: str
    title: str
    caption: str
    alt: str
    svg: str


@dataclass(frozen=True)
class Gallery:
    """Figures by name. One that the stock does not have is passed over."""

    names: list[str]
    kind: str = field(default="gallery", init=False)


Block = Paragraph | Bullets | ReportTable | Gallery


@dataclass(frozen=True)
class ReportSection:
    name: str
    title: str
    blocks: list[Block]
    mark: str = ""


@dataclass(frozen=True)
class Answer:
    """One of the four things that a manager asks. ``points`` are listed under the ``lines``."""

    question: str
    headline: str
    tone: Tone
    lines: list[str]
    points: list[str] = field(default_factory=list)
    warning: str = ""


@dataclass(frozen=True)
class Brief:
    """The first page. The table of ``choices`` belongs to the last answer."""

    catch: Answer
    status: Answer
    trust: Answer
    others: Answer
    choices: ReportTable | None
    highlights: Gallery
    footnote: str


@dataclass(frozen=True)
class Document:
    """``sections`` are for a manager, and the ``annex`` is for a reviewer.

    ``mark`` is empty unless the model's numbers are only an illustration.
    """

    language: str
    title: str
    subtitle: str
    mark: str
    brief: Brief
    sections: list[ReportSection]
    annex_title: str
    annex: list[ReportSection]
    charts: dict[str, Chart]
