"""Chooses the reader of a report, and loads no other."""

from esdcheck.base.files import InputFile
from esdcheck.base.text import Text
from esdcheck.readers.documents.model import Document

_SUFFIXES = (".pdf", ".docx", ".md", ".txt")


def read_document(file: InputFile) -> Document:
    """A damaged or oversized file raises `InputError`. A sound one that gives no text comes back as unread."""
    if file.suffix not in _SUFFIXES:
        problem = Text(
            "Unread: this kind of file is not supported.", "Non lu : ce type de fichier n’est pas pris en charge."
        )
        remedy = Text("Save it as {kinds}.", "Enregistrez-le dans l’un de ces formats : {kinds}.")
        return Document.unreadable(file.location, problem, remedy.format(kinds=list(_SUFFIXES)))
    document = _read(file)
    if document.unread or any(char.isalpha() for block in document.blocks for char in block.text):
        return document
    problem = Text("Unread: the document holds no text.", "Non lu : le document ne contient aucun texte.")
    remedy = Text(
        "Give the report itself, as text and not as pictures.",
        "Fournissez le rapport lui-même, en texte et non en images.",
    )
    return Document.unreadable(file.location, problem, remedy)


def _read(file: InputFile) -> Document:
    if file.suffix == ".pdf":
        from esdcheck.readers.documents.pdf import read_pdf

        return read_pdf(file)
    if file.suffix == ".docx":
        from esdcheck.readers.documents.word import read_word

        return read_word(file)
    from esdcheck.readers.documents.plain import read_plain

    return read_plain(file)
