"""A dossier as a workbook, laid out from its model alone.

`layout` cuts a model into tables, `marks` names the hidden cells that make a sheet readable, and `cells` spells
values. `filling` and `drawing` write a tree; `pages` and `reading` give it back.
"""
