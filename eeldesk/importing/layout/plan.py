"""How the fields of a file feed the columns of a table."""

from dataclasses import dataclass, field

from eeldesk.core.table import Column, TableSpec
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.terms.exports import Export


@dataclass(kw_only=True)
class Plan:
    #: The file, with any column that was made up of others or filled with one value.
    frame: Frame
    #: The title of the field that feeds each column.
    titles: dict[str, str] = field(default_factory=dict)
    #: For a wide sheet: the column whose values are headers, and the fields under those.
    across: Column | None = None
    spread: list[str] = field(default_factory=list)
    #: The column whose values are the upper level of those headers, if one is.
    upper: Column | None = None
    #: The national export that the file is, if it is a known one.
    export: Export | None = None
    #: The column that is worked out from each of these fields.
    sources: dict[str, Column] = field(default_factory=dict)

    def spare(self) -> list[Field]:
        used = {*self.titles.values(), *self.spread, *self.sources}
        return [each for title, each in self.frame.fields.items() if title not in used]

    def lacking(self, spec: TableSpec) -> list[Column]:
        mapped = {*self.titles, *((self.across.name, spec.value_column) if self.across else ())}
        mapped |= {self.upper.name} if self.upper else set()
        return [column for column in spec.columns if column.required and column.name not in mapped]
