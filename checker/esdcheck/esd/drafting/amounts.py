"""The numbers of a folded text, each with the family of its unit."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from esdcheck.base.errors import BadValueError
from esdcheck.base.text import Language
from esdcheck.esd.drafting.lexicon import listed, translated, words
from esdcheck.quantities import Measure, read_number

BARE, POSITION, CHAINAGE, CLOCK = "number", "position", "chainage", "clock"

_DIGITS = (
    r"\d{1,3}(?:[.,]\d{1,4})?[ ]?[.x×·][ ]?10(?:\^?-\d|\^\d|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹])|\d(?:[.,]\d{1,4})?e[-+]?\d\d?"
    r"|[1-9]\d{0,2}(?:[ ']\d{3}){1,2}(?!\d)(?:[.,]\d{1,4})?|\d{1,7}(?:[.,]\d{1,6}){0,2}"
)
_THOUSANDS = {"en": r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", "fr": r"[1-9]\d{0,2}\.\d{3}|[1-9]\d?,000"}
_ORDINAL = (
    "(?:(?:dix|vingt)[ -])?"
    "(?:deux|trois|quatr|cinqu|six|sept|huit|neuv|dix|onz|douz|treiz|quatorz|quinz|seiz|vingt|trent)"
)
_YEAR = re.compile(r"19[5-9]\d|20[0-6]\d(?<!2000)")
_SEPARATOR = re.compile(r"(?:,| ?[/;+]|,? (?:et|ou|puis|and|or|then))(?: de| a| of| at)? ?")
_RANGE = re.compile(r" ?(?:au?|to|->?|[→⇒➔÷↔]) ?")
_LATER = re.compile(r" (?:plus tard|later|apres,)")
_BETWEEN = re.compile(r"(?:entre|between) (?:les? |t ?0? ?\+ ?)?$")
_OUT_OF = re.compile(r" (?:sur|in|out of) (?:dix|ten|10)\b(?! ?[,.]\d| ?m)")
_SIGNED = ("speed", "share", "pressure", "temperature")
_MINUS = re.compile(r"(?:^|[a-z=:(] |[(=])-$|^- $")


@dataclass(frozen=True, slots=True)
class Amount:
    start: int
    end: int
    family: str
    magnitude: float
    unit: str = ""
    is_listed: bool = False
    """Nothing but a comma or an “and” parts it from the amount before."""
    is_bound: bool = False
    """It is one end of a range."""
    is_time_of_day: bool = False

    @property
    def measure(self) -> Measure:
        return Measure.of(self.magnitude, self.unit)


@lru_cache(maxsize=4096)
def amounts_in(text: str, language: Language | None, unit: tuple[str, str] | None = None) -> tuple[Amount, ...]:
    """`unit` is the family and symbol that a table's header gives to bare numbers."""
    if text in ("-", "/"):
        return (Amount(0, 1, "dash", 0),)
    found = [amount for match in _amount().finditer(text) if (amount := _read(match, language, unit))]
    # The seconds of “1 min 30 s” were read with their minutes.
    found = [amount for rank, amount in enumerate(found) if not rank or amount.start >= found[rank - 1].end]
    for rank in range(len(found) - 1, 0, -1):
        found[rank - 1 : rank + 1] = _related(found[rank - 1], found[rank], text)
    for rank in range(1, len(found)):
        earlier, later = found[rank - 1 : rank + 1]
        if earlier.family == POSITION and later.family == BARE and (later.is_listed or later.is_bound):
            found[rank] = replace(later, family=POSITION, unit="m")
        elif (earlier.family, later.family) == ("time", BARE) and earlier.unit == "min" and _is_elided(later, text):
            found[rank] = replace(later, family="time", unit="min")
    if unit and re.search("[a-z] \\d", text) and sum(amount.family == unit[0] for amount in found) > 1:
        # A cell that writes its units out means something else by its bare numbers.
        unit = None
    return tuple(_with_unit(amount, unit, text) for amount in found if amount.family != "other")


@lru_cache(maxsize=4096)
def unit_in(label: str) -> tuple[str, str] | None:
    """The unit that a header or a label gives: `(MW)`, `[m]`, `en minutes`, or the whole of it."""
    if words(r"(?:min|mn|mm) ?: ?s+|min s").search(label):
        return CLOCK, "s"
    if milestone := re.search(r"(?:^|[(\[])(pm|pk|kp)\b(?! ?\d)", label):
        return (POSITION, "m") if milestone[1] == "pm" else (CHAINAGE, "km")
    for part in (label, *re.findall(r"(?:[(\[,]|\b(?:en|in) )(?=(?:en |in )?([^()\[\],]{1,60}))", label)):
        found = _unit().match(part.strip())
        rest = part.strip()[found.end() :] if found else ""
        if (
            found
            and re.match(r"\.?$| ?:| (?:apres|after|depuis|from|par sens|per dir|a (?:partir|compter))", rest)
            and found[0] != "t"
        ):
            family, symbol = _family(found)
            if family not in ("zones", "lanes", "vehicles", "other") and found[0] not in ("n", "h", "d", "e"):
                return family, symbol
    return None


def _is_elided(amount: Amount, text: str) -> bool:
    """“Detected at three minutes, closed at five.”"""
    return text[: amount.start].endswith((" a ", " at ")) and text[amount.end : amount.end + 1] in (",", ".", "")


def _with_unit(amount: Amount, unit: tuple[str, str] | None, text: str) -> Amount:
    if amount.family != BARE:
        return amount
    if ahead := re.search(r"\([^()]{1,12}\) ?[:=] ?$", text[max(0, amount.start - 20) : amount.start]):
        unit = unit_in(ahead[0].rstrip(" :=")) or unit
    if _YEAR.fullmatch(text, amount.start, amount.end) and (not unit or unit[0] == "daily"):
        return replace(amount, family="year")
    if unit and unit[0] != CLOCK and (ahead or not words("{a_name}$").search(text[: amount.start][-30:])):
        is_negative = unit[0] == "temperature" and _MINUS.search(text[: amount.start][-3:])
        return replace(amount, family=unit[0], unit=unit[1], magnitude=amount.magnitude * (-1 if is_negative else 1))
    return amount


def _related(earlier: Amount, later: Amount, text: str) -> tuple[Amount, Amount]:
    """In a list or a range, the last number lends its unit to the others."""
    gap = text[earlier.end : later.start]
    opens_range = _BETWEEN.search(text[max(0, earlier.start - 16) : earlier.start])
    is_range = bool(_RANGE.fullmatch(gap) or (opens_range and re.fullmatch(r" (?:et|and) (?:le |t ?0? ?\+ ?)?", gap)))
    if words("{changed_from}$").search(text[max(0, earlier.start - 50) : earlier.start]) and is_range:
        # The old value leaves its words to the new one. An air velocity that changes is still that of its time.
        family = later.family if later.family == "speed" else "other"
        return replace(earlier, family=family, unit=earlier.unit or later.unit), later
    is_in_a_list = _SEPARATOR.fullmatch(gap) and not _LATER.match(text, later.end)
    # “(80 ; 900 s)” is a level and its duration.
    is_in_a_list = is_in_a_list and not (earlier.family == BARE and ";" in gap and text[: earlier.start].endswith("("))
    is_a_mark = re.search(r"(?:pm|abscisses?) [\d ,]*$", text[max(0, earlier.start - 80) : earlier.start])
    if not (is_range or is_in_a_list) or (_YEAR.fullmatch(text, earlier.start, earlier.end) and not is_a_mark):
        return earlier, later
    if (
        earlier.family == BARE
        and later.family not in (POSITION, CHAINAGE)
        and (is_range or not re.search("de|of|at?\\b", gap))
    ):
        earlier = replace(earlier, family=later.family, unit=later.unit)
    if earlier.family != later.family and (earlier.family, later.family) != (POSITION, BARE):
        return earlier, later
    is_bound = later.is_bound or is_range
    return replace(earlier, is_bound=is_range), replace(later, is_listed=not is_range, is_bound=is_bound)


def _read(match: re.Match[str], language: Language | None, unit: tuple[str, str] | None) -> Amount | None:
    start, end = _span(match)
    if match["reference"]:
        return None
    if match["km"]:
        return Amount(start, end, CHAINAGE, 1000 * int(match["km"]) + float(match["metres"].replace(",", ".")), "m")
    if match["point"]:
        return Amount(start, end, CHAINAGE, round(1000 * float(match["point"].replace(",", ".")), 3), "m")
    if match["clock"]:
        parts = [int(part) for part in re.findall(r"\d+", match["clock"])]
        is_elapsed = re.match(r"\d+ ?'", match["clock"]) or match["since"] or unit == (CLOCK, "s") or parts[0] == 0
        # A time of day opens with its hours.
        is_elapsed = is_elapsed or (match["clock"].count(":") == 1 and unit in (("time", "min"), ("time", "s")))
        places = max(len(parts), 2 if is_elapsed else 3)
        seconds = sum(part * 60 ** (places - rank) for rank, part in enumerate(parts, 1))
        return Amount(start, end, "time", seconds, "s", is_time_of_day=not is_elapsed)
    if match["nth"] and "minute" not in match.string[:end]:
        return None
    if match["nth"]:
        stem = re.sub("(?:quatr|z|trent)$", r"\g<0>e", match["nth"]).replace("cinqu", "cinq").replace("neuv", "neuf")
        return Amount(start, end, "time", _number(stem, None) or 0, "min")
    if match["idiom"]:
        meanings = (meaning for idiom, meaning in listed("idioms").items() if words(idiom).match(match.string, start))
        return Amount(start, end, *next(meanings))
    return _plain(match, language)


def _plain(match: re.Match[str], language: Language | None) -> Amount | None:
    start, end = _span(match)
    magnitude = _number(match["number"], language)
    family, symbol = _family(match) if match["unit"] else (BARE, "")
    if magnitude is None or (family in (BARE, "vehicles", "zones") and match["number"] in ("un", "une", "neuf")):
        return None
    if match["milestone"]:
        return Amount(start, end, POSITION, magnitude, "m")
    if family in (BARE, "people") and (whole := _OUT_OF.match(match.string, end)) and 0 < magnitude < 10:
        return Amount(start, whole.end(), "share", magnitude * 10, "%")
    if match["half"]:
        return Amount(start, end, family, magnitude + 0.5, symbol)
    if symbol == "min" and (more := _seconds().match(match.string, end)):
        return Amount(start, more.end(), family, 60 * magnitude + (_number(more["number"], language) or 0), "s")
    if family in ("hourly", "daily"):
        # The vehicles that it counts tell which flow it is.
        end = match.start("unit")
    is_negative = family in _SIGNED and _MINUS.search(match.string[max(0, start - 3) : start])
    return Amount(start, end, family, -magnitude if is_negative else magnitude, symbol)


def _span(match: re.Match[str]) -> tuple[int, int]:
    """“T0 +” stays among the amount's words."""
    return max(match.start(), match.end("since")), match.end()


def _number(written: str, language: Language | None) -> float | None:
    if not written[0].isdigit():
        return _spelled(written)
    if re.fullmatch(_THOUSANDS[language or "en"], written):
        return float(written.replace(",", "") if language != "fr" else re.sub("[.,]", "", written))
    try:
        return read_number(written.replace("'", " "), "fr" if "," in written else "en").value
    except BadValueError:
        return None


def _spelled(written: str) -> float:
    total = group = 0
    values = listed("spelled")
    for value in (values[word] for word in re.split("[ -]", written) if word in values):
        if value == 1000:
            total, group = total + (group or 1) * value, 0
        elif value == 100:
            group = (group or 1) * value
        else:
            # Quatre-vingts is four twenties.
            group += 76 if value == 20 and group % 100 == 4 else value
    return total + group


def _family(match: re.Match[str]) -> tuple[str, str]:
    return next((family, symbol) for rank, (family, symbol, _) in enumerate(_units()) if match[f"u{rank}"])


@cache
def _units() -> list[tuple[str, str, str]]:
    return [(family, *unit) for family, units in listed("units").items() for unit in units.items()]


@cache
def _unit() -> re.Pattern[str]:
    spellings = (f"(?P<u{rank}>{translated(spelling)})" for rank, (_, _, spelling) in enumerate(_units()))
    return re.compile(f"(?:{'|'.join(spellings)})(?![a-z0-9])")


def _in_words() -> str:
    word = "(?:" + "|".join(sorted(listed("spelled"), key=len, reverse=True)) + r")\b"
    return rf"{word}(?:(?:[ -]|(?<=t|e)[ -]et[ -](?=un|onze)|(?<=hundred)[ ]and[ ]){word}){{0,5}}"


@cache
def _seconds() -> re.Pattern[str]:
    """What may follow minutes: `2 min 30`, `deux minutes et quinze secondes`."""
    unit = r" ?(?:seconde?s?|sec|s)\b(?!')"
    number = rf"(?:[0-5]?\d|{_in_words()})"
    return re.compile(
        rf"(?: ?(?=\d\d\b|\d\ds|[a-z])|(?: et | and | )(?={number}{unit}))(?P<number>(?!une?\b){number})"
        rf"(?:{unit}|(?![.,]?\d| ?(?:{_unit().pattern})))"
    )


@cache
def _amount() -> re.Pattern[str]:
    idioms = "|".join(map(translated, listed("idioms")))
    return re.compile(
        rf"""(?<![a-z0-9¤])(?<![0-9][.,])(?:
            (?P<reference>{translated("{reference}")}\ ?\d{{1,4}}(?:[.-]\d{{1,3}}){{0,4}}(?![,]\d)
              | (?<![\w.-])[a-z]{{1,3}}-\d{{1,3}}(?![.,]?\d|\ ?[m°%])
              | ^[a-z]\.\d\d?$ | \d\d?/\d\d/\d{{2,4}} | (?<=[a-z)][ ]\()\d(?=\)) | (?<=^\()\d(?=\)) )
          | (?:(?:p\.?[rkm]\.?|kp|ch\.?|chainage|km)\ ?|(?=\d+\+\d{{3}}))
            (?P<km>\d{{1,3}})\ ?\+\ ?(?P<metres>\d{{1,4}}(?:[.,]\d)?)
          | (?:p\.?[rk]\.?|k[mp])\ ?(?P<point>\d{{1,3}}[.,]\d{{1,3}})
          | (?P<since>[th]\ ?[0o]?\ ?\+\ ?|t\ ?[0o]?\ ?=\ ?)?
            (?: (?P<clock>\d\d?:\d\d(?::\d\d)?|\d\d?\ ?'(?!')(?:\ ?\d\d(?:\ ?(?:''|["″]))?|(?![a-z]))
                  | (?:[5-9]|[012]\d)\ ?h\ ?\d\d(?:\ ?(?:min|mn|')(?:\ ?\d\d(?:\ ?(?:s\b|''|["″]))?)?)?)(?!\d)
              | (?:(?<=\ba\ la\ )|(?<=\bat\ the\ ))
                (?P<nth>\d\d?(?=e|th|st|nd|rd)|{_ORDINAL})(?:e|eme|ieme|th|st|nd|rd)
                (?:\ minute(?![a-z])|(?=[,.;]|\ et\ ))
              | (?P<idiom>{idioms})(?![a-z])
              | (?P<milestone>{translated("{milestone}")})?(?P<number>{_DIGITS}|{_in_words()})
                (?:[ -]?(?P<unit>{_unit().pattern})(?P<half>\ et\ demie?\b|\ and\ a\ half)?
                  |(?![a-z0-9])|(?<=\d)(?=[a-d]$)) ) )""",
        re.VERBOSE,
    )
