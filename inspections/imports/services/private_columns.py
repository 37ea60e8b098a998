"""What an import of a register proposes to make private, and what it was told to."""

from dataclasses import dataclass, field

from inspections.core.privacy import Hidden, private_in
from inspections.exports.columns import ATTRIBUTE_PREFIX
from inspections.imports.readers.entries import EntryReader
from inspections.imports.readers.guessing import Mapping
from inspections.imports.readers.messages import FileFault, Note, listed, note
from inspections.imports.readers.options import MAX_HEADING_LENGTH, ImportOptions
from inspections.imports.readers.personal import looks_personal
from inspections.imports.readers.tables import Table
from inspections.models.campaigns import Campaign


@dataclass
class PrivateColumns:
    # Those that are kept as attributes: private already, or still open to a choice.
    already: list[str] = field(default_factory=list)
    offered: list[str] = field(default_factory=list)
    # Of those offered: the ones that look personal and were not answered for, and the ones chosen.
    proposed: list[str] = field(default_factory=list)
    chosen: list[str] = field(default_factory=list)
    # Private, but read into a detail that every member sees, such as the building's name.
    exposed: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    def check(self, table: Table) -> None:
        """A misspelt heading would leave its column open to every member."""
        if self.unknown:
            names = listed(table.columns)
            raise FileFault("no_such_column", option="private", name=self.unknown[0], names=names)

    @property
    def notices(self) -> list[Note]:
        named = {"looks_personal": self.proposed, "not_kept_private": self.exposed}
        return [note(code, names=listed(names)) for code, names in named.items() if names]


def private_columns(
    campaign: Campaign, table: Table, mapping: Mapping, options: ImportOptions
) -> PrivateColumns:
    private, answered = private_in(campaign), Hidden(options.private)
    wanted = Hidden(name for name, is_private in options.private.items() if is_private)
    not_attributes = EntryReader(table, mapping, options).not_attributes
    found, names = PrivateColumns(), []
    for column in table.columns:
        name = column.removeprefix(ATTRIBUTE_PREFIX) if mapping.is_own else column
        names.append(name)
        if column in mapping.columns.values() and (name in private or name in wanted):
            found.exposed.append(name)
        if column in not_attributes or len(name) > MAX_HEADING_LENGTH:
            continue
        (found.already if name in private else found.offered).append(name)
        if name in wanted:
            found.chosen.append(name)
        elif name not in private and name not in answered:
            cells = [row.cells[column] for row in table.sample if column in row.cells]
            found.proposed += [name] * looks_personal(name, cells)
    present = Hidden(names)
    found.unknown = [name for name in options.private if name in wanted and name not in present]
    return found
