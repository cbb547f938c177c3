"""Where a value or a fault stands in a user's file."""

from dataclasses import asdict, dataclass

from esdcheck.base.text import Text


@dataclass(frozen=True, slots=True)
class Location:
    """A file, relative to the study's folder and with forward slashes, and a place in it counted from 1."""

    file: str
    line: int | None = None
    column: int | None = None
    sheet: str | None = None
    cell: str | None = None
    page: int | None = None
    paragraph: int | None = None

    def as_text(self) -> Text:
        if self.sheet or self.cell:
            return Text.of(f"{self.file}, " + "!".join(filter(None, (self.sheet, self.cell))))
        if self.page:
            return Text.of(f"{self.file}, page {self.page}")
        if self.paragraph:
            return Text(f"{self.file}, paragraph {self.paragraph}", f"{self.file}, paragraphe {self.paragraph}")
        return Text.of(":".join(str(part) for part in (self.file, self.line, self.line and self.column) if part))

    def to_json(self) -> dict[str, str | int | None]:
        return {name: value for name, value in asdict(self).items() if value is not None or name == "line"}
