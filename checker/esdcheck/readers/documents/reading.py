"""Chooses the reader of a report."""

from esdcheck.base.files import InputFile
from esdcheck.base.text import Text
from esdcheck.readers.documents.model import Document
from esdcheck.readers.documents.pdf import read_pdf
from esdcheck.readers.documents.plain import read_plain
from esdcheck.readers.documents.word import read_word

_READERS = {".pdf": read_pdf, ".docx": read_word, ".md": read_plain, ".txt": read_plain}


def read_document(file: InputFile) -> Document:
    """A damaged or oversized file raises `InputError`. A sound one that gives no text comes back as unread."""
    if file.suffix not in _READERS:
        problem = Text(
            "Unread: this kind of file is not supported.", "Non lu : ce type de fichier n’est pas pris en charge."
        )
        remedy = Text("Save it as {kinds}.", "Enregistrez-le dans l’un de ces formats : {kinds}.")
        return Document.unreadable(file.location, problem, remedy.format(kinds=list(_READERS)))
    document = _READERS[file.suffix](file)
    if document.unread or any(char.isalpha() for block in document.blocks for char in block.text):
        return document
    problem = Text("Unread: the document holds no text.", "Non lu : le document ne contient aucun texte.")
    remedy = Text(
        "Give the report itself, as text and not as pictures.",
        "Fournissez le rapport lui-même, en texte et non en images.",
    )
    return Document.unreadable(file.location, problem, remedy)
