"""The scenarios and sensitivity cases that a report names, and where it names them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from esdcheck.base.text import Language
from esdcheck.esd.drafting.abbreviations import Abbreviations
from esdcheck.esd.drafting.lexicon import folded, has_words, translated
from esdcheck.esd.drafting.neighbours import Neighbours
from esdcheck.esd.drafting.titles import CELL, Evidence, Title, titles_in
from esdcheck.readers.documents import Block, Document, ReportTable, Role

# In a marked text, one private character stands for each case that is named.
_FIRST_MARK, _MOST_CASES, _FILLER = 0xE000, 500, "¤"
# Blocks, from the end of a report, in which the scenario of a sensitivity case is sought.
_SEARCHED = 2_000
_MARK = re.compile("[\ue000-\uefff]")
_VARIED = r"(?:[- ]?(?:bis|ter)|-[a-zé]{1,10}\d?|[a-z])\b"
_LINK = r"(?:, | et | and | a | to | ?[-/&] ?)"
_LETTERED_ITEM = re.compile(r"(?:[-•–—] )?(?P<id>[A-H])(?= ?: | [–—] .{0,200}MW)")
_IS_A_WORD = re.compile(r"[a-zà-ÿ]+(?: |$)|À")
_ORDINALS = (
    "premier|première|first",
    "deuxième|seconde?",
    "troisième|third",
    "quatrième|fourth",
    "cinquième|fifth",
    "sixième|sixth",
)


class CaseName(NamedTuple):
    scenario: str
    sensitivity: str = ""

    @property
    def key(self) -> str:
        return f"scenarios[{self.scenario}]" + (f".sensitivities[{self.sensitivity}]" if self.sensitivity else "")

    @property
    def name(self) -> str:
        return "/".join(filter(None, self))

    def order(self) -> list[str]:
        return [part.zfill(4) if part.isdigit() else part for part in re.split(r"(\d+)", self.name)]


class CaseNames:
    def __init__(self, document: Document, parts: Sequence[Block | ReportTable], language: Language | None) -> None:
        self._neighbours, self._abbreviations = Neighbours(document.blocks), Abbreviations(document, language)
        self._by_id: dict[str, int] = {}
        self.names: list[CaseName] = []
        titles = titles_in(parts)
        bases = _scenarios_among(titles)
        ids = {it.id for it in bases}
        headed = (it for it in titles if it.evidence is Evidence.SECTION and it.id in ids)
        self._own_words = {it.word for it in (*bases, *headed) if it.word}
        # “Scénario 2” and “S2” are one, and go by the second name.
        for id in sorted((it.id for it in bases), key=lambda id: id[0].isdigit()):
            self._add(id, CaseName(f"S{id}" if id[0].isdigit() else id.replace(" ", "")))
        # Scenarios that have only a title are numbered in their order.
        self._by_title = {} if bases else {title: rank for rank, title in enumerate(_untitled(document))}
        for rank in self._by_title.values():
            self._add(f"S{rank + 1}", CaseName(f"S{rank + 1}"))
        self._pattern = self._compiled()
        stems = _stems(bases)
        for title in sorted(titles, key=lambda title: title.series is None):
            is_variant = title.is_varied or _extends(title.id, stems)
            if is_variant and (title.word or not title.id.isalpha()) and (parent := self._parent(title, document)):
                self._add_variant(title.id, parent)
        for name in [name for name in self.scenarios if name.scenario[1:]]:
            varied_id = re.compile(rf"\b{re.escape(name.scenario)}{_VARIED}")
            for id in dict.fromkeys(id for block in document.blocks for id in varied_id.findall(block.text)):
                self._add_variant(id, name.scenario)
        self._pattern = self._compiled()

    @property
    def scenarios(self) -> list[CaseName]:
        return sorted((name for name in self.names if not name.sensitivity), key=CaseName.order)

    def marked(self, text: str, *, is_id: bool = False) -> str:
        """Folded, with each case's name turned into its mark. `is_id` is for a cell in a line of ids."""
        plain = self._neighbours.marked(text, folded(text))
        if text in self._by_title:
            return f"{chr(_FIRST_MARK + self._by_title[text])} {plain}"
        found = CELL.match(text) if is_id else _LETTERED_ITEM.match(text)
        if found and (rank := self._rank(found["id"])) is not None:
            plain = chr(_FIRST_MARK + rank).ljust(found.end(), _FILLER) + plain[found.end() :]
        if self.names:
            plain = self._pattern.sub(lambda found: self._marks(found, text), plain)
        return self._abbreviations.spelt_out(text, plain)

    def named_in(self, marked: str) -> list[CaseName]:
        return [self.names[ord(mark) - _FIRST_MARK] for mark in dict.fromkeys(_MARK.findall(marked))]

    def are_ids(self, head: str, cells: Sequence[str], table: ReportTable) -> bool:
        """Whether a column or a header row of a table lists cases. A bare letter or number may be a class or a rank."""
        ids = [found["id"] for cell in dict.fromkeys(cells) if (found := CELL.match(cell))]
        known = [id for id in ids if self._rank(id) is not None]
        if not known or has_words("^{case_header}$", folded(head)) or folded(head) in self._own_words:
            return bool(known)
        if any(id[1:] and not id.isdigit() for id in known):
            return 2 * len(known) > len(ids)
        around = [folded(text[-200:]) for text in (table.caption, table.lead_in, *table.headings[-1:])]
        labels = [folded(cell.text[:80]) for cell in (*table.rows[0], *(row[0] for row in table.rows))]
        is_about_cases = has_words("{scenario}|{variant}", *around, *labels) or has_words(
            "mw|{lost}|{closure}", *labels
        )
        is_of_others = has_words("{rate_header}|{yearly_header}|gravité|severity|^(?:{exit}|{fans})(?!.{9})", *labels)
        is_of_others |= known[0].isdigit() and not re.match(r"S[Cc]?-?\d", self.scenarios[0].scenario)
        is_whole = len(known) == len(ids) >= len(self.scenarios) - 1
        return is_about_cases and not is_of_others and (has_words("^{rank_header}$", folded(head)) or is_whole)

    def _add(self, id: str, name: CaseName) -> None:
        if self._rank(id) is None and len(self.names) < _MOST_CASES:
            self._by_id[_plain(id)] = len(self.names)
            if not name.sensitivity:
                self._by_id.setdefault(re.sub(r"^[a-z]+(?=\d)", "", _plain(id)), len(self.names))
                self._by_id.setdefault(_plain(name.scenario), len(self.names))
            self.names.append(name)

    def _add_variant(self, id: str, scenario: str) -> None:
        """“S3-v1” is the “v1” of S3, and “3 bis” is “S3bis”."""
        own = {_plain(it.sensitivity): rank for rank, it in enumerate(self.names) if it.scenario == scenario}
        spellings = (_plain(id).removeprefix(_plain(scenario)), f"s{_plain(id)}", _plain(id).removeprefix("s"))
        if same := [own[it] for it in spellings if it and it in own]:
            self._by_id.setdefault(_plain(id), same[0])
        self._add(id, CaseName(scenario, id))

    def _rank(self, id: str) -> int | None:
        return self._by_id.get(_plain(id))

    def _parent(self, title: Title, document: Document) -> str | None:
        if (rank := self._rank(title.id)) is not None:
            return self.names[rank].scenario
        stems = (_plain(title.id)[:length] for length in range(len(_plain(title.id)) - 1, 0, -1))
        ranks = (self._by_id[it] for it in stems if it in self._by_id and (it[1:] or title.id[0] == it.upper()))
        named = [self.names[rank] for rank in ranks] + self.named_in(self.marked(title.context.strip(), is_id=True))
        if not named and title.word:
            beside = re.compile(rf"\b{re.escape(title.id)}\b[^.;]{{0,40}}")
            texts = (found[0] for block in document.blocks[-_SEARCHED:] for found in beside.finditer(block.text))
            named = next(filter(None, (self.named_in(self.marked(text))[:1] for text in texts)), [])
        introduced = self.named_in(self.marked(title.lead_in))
        named += introduced if len(introduced) == 1 else []
        return next((name.scenario for name in named if not name.sensitivity), None)

    def _compiled(self) -> re.Pattern[str]:
        parts = {id: re.findall(r"\d+|[a-z]+|'", id) for id in sorted(self._by_id, key=len, reverse=True)}
        # Unless ids have a dot, “C.1” is the number of a section.
        gap = "[-._/ ]?" if any("." in name.name for name in self.names) else "[-_/ ]?"
        spelt = {id: gap.join(own if re.search(r"\d", id) else id) for id, own in parts.items()}
        spelt = {id: "sc?" + pattern[1:] if re.match(r"s\d", id) else pattern for id, pattern in spelt.items()}
        end = r"(?![a-z0-9']|[.,]\d|-[a-z]\b)"
        # Without its word, “B-v” is known by its hyphen.
        hyphenated = (re.escape(folded(id)) for it in self.names if "-" in (id := it.sensitivity or it.scenario))
        long = (it for id, it in spelt.items() if re.match(r"[a-z]+\d|[a-z]{3}|\d+[a-z]{3}", id))
        coded = "|".join([*long, *hyphenated]) or "(?!)"
        any_id = rf"(?:n° ?|no\.? )?(?:{'|'.join(spelt.values()) or '(?!)'}){end}(?! ?(?:m|s|min\w*|sec\w*|mw|%)\b)"
        word = "|".join([translated("{case_word}"), *(f"{re.escape(it)}s?" for it in self._own_words)])
        letter = f"[{''.join(id for id in spelt if id.isalpha() and not id[1:]) or '#'}]{end}"
        return re.compile(
            rf"(?<![a-z0-9/.])(?:(?P<ordinal>{'|'.join(map(translated, _ORDINALS))}) (?:scenario|sinistre)"
            rf"|(?:(?:{word}) (?:de base )?(?P<ids>{any_id}(?:{_LINK}{any_id})*))"
            rf"|(?:{coded}){end}(?:{_LINK}(?:{coded}){end})*|{letter}(?:, {letter})*(?: et | and ){letter})"
        )

    def _marks(self, found: re.Match[str], text: str) -> str:
        if found["ordinal"]:
            nth = next(rank for rank, ordinal in enumerate(_ORDINALS) if has_words(ordinal, found["ordinal"]))
            ranks = [self.names.index(name) for name in self.scenarios[nth : nth + 1]]
            return "".join(chr(_FIRST_MARK + rank) for rank in ranks).ljust(len(found[0]), _FILLER)
        start = found.start("ids") if found["ids"] else found.start()
        listed = list(self._listed(text, start, found.end()))
        end = listed[-1][1] if listed else found.start()
        marks = "".join(chr(_FIRST_MARK + rank) for rank, _ in listed)[: end - found.start()]
        return marks.ljust(end - found.start(), _FILLER) + found[0][end - found.start() :]

    def _listed(self, text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The rank of each case, and where its id ends. There is no A in “le cas a été”, nor A1 in “à 1 m”."""
        written = text[start:end]
        is_one = self._rank(re.sub("^n[°o]", "", written)) is not None
        parts = (
            [written]
            if is_one
            else re.split(r"(, | et | and | à | a | to | ?[/&] ?|(?<=\d) ?[-–] ?(?=[A-Za-z]*\d))", written)
        )
        previous: int | None = None
        for link, part in zip(["", *parts[1::2]], parts[::2], strict=True):
            start += len(link) + len(part)
            if (rank := self._rank(re.sub(r"^[nN][°o]\.?", "", part))) is None or _IS_A_WORD.match(part):
                return
            is_span = previous is not None and link.strip() in ("à", "a", "to", "-", "–")
            yield from ((it, start) for it in (self._up_to(rank, previous) if is_span else [rank]))
            previous = rank

    def _up_to(self, last: int, first: int | None) -> list[int]:
        """Those after the first, in the order of their ids. “S1 to S4” leaves out their sensitivity cases."""
        low, high = self.names[first or 0], self.names[last]
        between = (it for it in self.names if low.order() < it.order() <= high.order())
        alike = (it for it in between if bool(it.sensitivity) == bool(high.sensitivity) == bool(low.sensitivity))
        return [self.names.index(it) for it in sorted(alike, key=CaseName.order)] or [last]


def _scenarios_among(titles: Sequence[Title]) -> list[Title]:
    """Those of the strongest evidence, with the others that a table of fires lists beside them."""
    stems = _stems(titles)
    candidates = [it for it in titles if it.evidence and not (it.is_varied and _extends(it.id, stems))]
    best = max((it.evidence for it in candidates), default=Evidence.STATED)
    if best is Evidence.TABLE_OF_FIRES:
        series = [it.series for it in candidates if it.evidence is best]
        candidates = [it for it in candidates if it.evidence is not best or series.count(it.series) > 1]
        best = max((it.evidence for it in candidates), default=best)
    bases = [it for it in candidates if it.evidence is best]
    known = _stems(bases)
    beside = [it for it in candidates if Evidence.MENTION < it.evidence < best and not _extends(it.id, known)]
    series = [it.series for it in beside if _plain(it.id).lstrip("s") in known]
    return bases + [it for it in beside if series.count(it.series) > 1]


def _untitled(document: Document) -> list[str]:
    headings = (block for block in document.blocks if block.role is Role.HEADING)
    under = (it.text for it in headings if has_words("{scenario}", *map(folded, it.headings)))
    named = (title for title in under if has_words("{light}|{van}|{heavy}|{bus}|{dangerous}|mw", folded(title)))
    titles = list(dict.fromkeys(named))[:_MOST_CASES]
    return titles if len(titles) > 1 else []


def _stems(titles: Sequence[Title]) -> set[str]:
    return {_plain(it.id).lstrip("s") for it in titles[: 4 * _MOST_CASES] if it.evidence}


def _extends(id: str, stems: set[str]) -> bool:
    """As S2a does S2."""
    stem = re.match(r"[A-Za-z]*[-. ]?\d+(?=\D)|[A-HIV]+(?=[- ]?(?:bis|ter|['’′])|-[a-zé])|[A-H](?=\d$)", id)
    return stem is not None and _plain(stem[0]).lstrip("s") in stems


def _plain(id: str) -> str:
    return re.sub(r"(?<!\d)[-._/ ]|[-._/ ](?!\d)|(?<=^s)c(?=[-. ]?\d)", "", folded(id.replace("′", "'")))
