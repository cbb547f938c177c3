"""A dossier file, whatever its format, as a tree."""

from esdcheck.base.files import InputFile
from esdcheck.readers.tree import Tree
from esdcheck.readers.yaml_tree import read_yaml


def read_tree(file: InputFile) -> Tree:
    return read_yaml(file)
