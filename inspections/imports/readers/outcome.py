"""What an import did, or would do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from inspections.imports.readers.messages import Note, RowNote

# Takes the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


@dataclass
class Outcome:
    """`notes` can be gone through once, and only while the import is open."""

    rows: int = 0
    imported: int = 0
    located: int = 0
    added: int = 0
    updated: int = 0
    held: int = 0
    columns: dict[str, str] = field(default_factory=dict)
    headings: list[str] = field(default_factory=list)
    notices: list[Note] = field(default_factory=list)
    notes: Iterable[RowNote] = ()

    @property
    def counts(self) -> dict[str, Any]:
        return {
            "rows": self.rows,
            "imported": self.imported,
            "located": self.located,
            "added": self.added,
            "updated": self.updated,
            "unchanged": self.imported - self.added - self.updated,
        }
