"""An item of a dossier that other items cite by its identifier, and that reports show with its description."""

from esdcheck.dossier import Entry, Section, key


class Labelled(Section):
    id: Entry[str] = key("Identifier", "Identifiant")
    label: Entry[str] = key("Description", "Désignation")

    @property
    def full_name(self) -> str:
        return f"{self.subject} – {self.label.value}" if self.label.given else f"{self.subject}"
