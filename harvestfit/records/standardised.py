"""What standardising gives. The workflow hands it on as JSON, so reading it needs no model."""

from pydantic import BaseModel, Field

from harvestfit.results.schema.records import RecordsSummary
from harvestfit.text import Message
from harvestfit.text.stored import from_json


class Standardised(BaseModel):
    """An index with its ``working``, and each year's ``catch`` if the records are all of it.

    ``unit`` is that of the catch's header, and ``inputs`` has the SHA-256 of each file.
    """

    working: RecordsSummary
    catch: dict[int, float] | None = None
    unit: str | None = None
    inputs: dict[str, str] = Field(default_factory=dict)

    @property
    def notes(self) -> list[Message]:
        return [from_json(note.model_dump()) for note in self.working.notes_messages]
