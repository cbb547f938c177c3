"""What a sheet says to the person who fills it in."""

from esdcheck.base.text import CLAUSE_SEPARATOR, Text
from esdcheck.dossier.workbook.cells import NONE, choices_of
from esdcheck.dossier.workbook.layout import Field, Layout, Table
from esdcheck.dossier.workbook.marks import PARENT, REFERENCE, Arrangement

_UNITS = Text(
    "A bare number takes the unit shown for it; you may also type another unit with it (1.5 min).",
    "Un nombre seul prend l’unité affichée ; vous pouvez aussi le saisir avec une autre unité (1,5 min).",
)
_HOW = {
    Arrangement.FORM: Text(
        "Fill in the yellow cells; leave empty what the study does not state.",
        "Remplissez les cellules jaunes ; laissez vide ce que l’étude ne précise pas.",
    ),
    Arrangement.ROWS: Text("One row for each item; add as many as needed.", "Une ligne par élément, sans limite."),
    Arrangement.COLUMNS: Text(
        "One column for each item; add as many as needed.", "Une colonne par élément, sans limite."
    ),
}


def instructions(table: Table) -> Text:
    has_units = any(field.value and field.value.unit for field in table.own)
    return _HOW[table.arrangement] + (Text.of("\n") + _UNITS if has_units else "")


def advice(field: Field, table: Table, layout: Layout) -> Text:
    if field.table:
        sheet = next(tab.name for tab in layout.tabs if tab.table is field.table)
        wording = Text("→ sheet “{sheet}”, or “{none}” here", "→ feuille « {sheet} », ou « {none} » ici")
        return wording.format(sheet=sheet, none=NONE)
    if field.key == PARENT:
        is_nested = bool(table.parents[0].parents)
        return Text("its identifier", "son identifiant") + (Text(", as in S1/a", ", comme S1/a") if is_nested else "")
    if field.key == REFERENCE:
        return Text("any name, for other rows to cite", "nom libre, que d’autres lignes citeront")
    if field in table.names and table.ends_in_a_list:
        return Text("repeat it on each of its rows", "à répéter sur chacune de ses lignes")
    parts = [field.value.advice if field.value else None]
    if field.is_list:
        listing = Text("list: a; b; c, or “{none}”", "liste : a ; b ; c, ou « {none} »").format(none=NONE)
        choices = list(choices_of(field).values())
        parts = [Text("among: {names}", "parmi : {names}").format(names=Text.join(CLAUSE_SEPARATOR, choices))]
        parts = [*(parts if choices else [field.value.advice if field.value else None]), listing]
    elif choices_of(field):
        is_open = field.value and field.value.choices and not field.value.is_closed
        parts = [Text("drop-down list", "liste déroulante") + (Text(", or other", ", ou autre") if is_open else "")]
    return Text.join("\n", filter(None, parts))
