"""Reports in PDF, Word, Markdown or plain text, as blocks of running text that know their place."""

from esdcheck.readers.documents.model import Block, Document, Role
from esdcheck.readers.documents.reading import read_document

__all__ = ["Block", "Document", "Role", "read_document"]
