"""Scores the draft of reports against their keys: `python tests/support/scoring.py [-v] REPORT KEY [REPORT KEY…]`.

A key is a TSV file of dossier keys, values, pages and notes (`departs`); the value `absent` marks what is never stated.
"""

import csv
import re
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import esdcheck
from esdcheck.base.errors import BadValueError
from esdcheck.esd.drafting.lexicon import folded
from esdcheck.quantities import read_measure

ITEM = re.compile(r"(.*\.(?:lost|tenability|jet_fans|extraction))\.(\d+)\.(\w+)")
STREAM = re.compile(r"traffic\.cases\.([^.]+)\.(\d+)\.(\w+)")
VELOCITIES = ("ventilation.air_velocity", "model.air_velocity")


def score(report, key_file):
    """Counts, and a line for each value that is not right."""
    with Path(key_file).open(encoding="utf-8") as lines:
        rows = with_whole_lists(csv.DictReader(lines, delimiter="\t"))
    result = esdcheck.check(report)
    draft = {dotted(key): it["value"] for key, it in result.results["draft"].items() if it["value"] is not None}
    stated = {row["key"]: row["value"] for row in rows}
    own = {plain(key): value for key, value in comparable(in_frame_of(stated, draft), result.language).items()}
    wanted = comparable(stated, "en", may_be_distances=True)
    own = with_constant_velocities(own, {plain(key): value for key, value in wanted.items()})
    own = aligned(own, {plain(key): value for key, value in wanted.items()})
    gated = {finding.rule for finding in result.gating}
    flagged = {finding.rule for finding in result.ranked("deviation", "review")}
    counts, remarks = Counter(), []
    for row in rows:
        key, is_number = plain(row["key"]), bool(re.search(r"\d", row["value"]))
        found = own.pop(key, None)
        is_right = found is not None and same(found, wanted[row["key"]])
        departs = (row.get("note") or "").startswith("departs")
        counts.update(numbers=is_number, found=is_number and is_right, drafted=found is not None)
        counts.update(wrong=found is not None and not is_right, departures=departs)
        # A departure in words is found by the rule on the wording.
        is_caught = is_right or (found is None and not is_number and rule_of(key) in flagged)
        counts.update(departures_found=departs and is_caught)
        if not is_right and (found is not None or is_number or (departs and not is_caught)):
            verdict = "WRONG" if found is not None else "missed"
            said = [esdcheck.Text.of(it).en for it in found or ()]
            remarks.append(f"{verdict} {row['key']} = {row['value']} (p. {row['page']}) {row.get('note')} {said}")
    for key, value in own.items():
        is_stray = ".99" in key and bool(STREAM.fullmatch(key) or (ITEM.fullmatch(key) and ".lost." in key))
        counts.update(wrong=is_stray, drafted=is_stray, unlisted=not is_stray)
        remarks.append(f"{'WRONG' if is_stray else 'unlisted'} {key} = {esdcheck.Text.of(value).en}")
    return counts, [*remarks, f"gating: {sorted(gated)}"]


def with_whole_lists(rows):
    """A list of pairs is one value, whether the key gives it one row or a row for each pair."""
    whole = {}
    for row in rows:
        key = re.sub(r"(?<=slope)\.\d+$|(?<=air_velocity)\.\d+$|(?<=curve)\.\d+$", "", row["key"])
        if key in whole and key != row["key"]:
            whole[key]["value"] += f"; {row['value']}"
        else:
            whole[key] = row | {"key": key}
    return list(whole.values())


def rule_of(key):
    rules = {
        "matrix.acceptability_zones": "esd.matrix-acceptability",
        "matrix.moved_after_analysis": "esd.matrix-use",
        "matrix.places": "esd.matrix-use",
        "assumptions.danger_zones": "esd.danger-zones",
    }
    return rules.get(key)


def dotted(key):
    return re.sub(r"\[([^\]]*)\]", lambda id: "." + id[1].replace(".", "-"), key)


def plain(key):
    """`S1`, `SC-1` and `1` are one scenario."""

    def bare(id):
        return re.sub(r"^sc?(?=\d)", "", re.sub(r"[-_ ]", "", id.lower()))

    return re.sub(r"(?<=scenarios\.)[^.]+|(?<=synthesis\.lost\.)[^./]+", lambda id: bare(id[0]), key)


def in_frame_of(stated, draft):
    """A tube may be counted from either portal. Its chainages stay the same, and a zone's ends change places."""
    falls = [values.get("tunnel.chainage") == "decreasing" for values in (stated, draft)]
    if falls[0] == falls[1] or not ("tunnel.origin" in stated and "tunnel.origin" in draft):
        return draft
    other = {"from": "to", "to": "from"}
    turned = {re.sub(r"(?<=\.)(?:from|to)$", lambda end: other[end[0]], key): value for key, value in draft.items()}
    frame = {"origin": stated["tunnel.origin"], "chainage": stated.get("tunnel.chainage", "increasing")}
    return turned | {f"frame.{name}": value for name, value in frame.items()}


def with_constant_velocities(own, wanted):
    """A dossier has two keys for an air velocity that does not change."""
    own = dict(own)
    for key in (key for key, value in wanted.items() if len(value) == 1 and key not in own):
        for one, other in (VELOCITIES, VELOCITIES[::-1]):
            if key.endswith(one) and len(found := own.get(key.replace(one, other), ())) == 1:
                own[key] = found
    return own


def comparable(values, language, *, may_be_distances=False):
    """Positions become metres from the first portal. A key may give them so already, and then starts a zone at 0."""
    parts = {key: re.split(";|, ", re.sub(r"[\[\]]", "", value)) for key, value in values.items()}
    read = {key: [measure(part, language) for part in own] for key, own in parts.items()}
    for choices in (parts for parts in read.values() if all(isinstance(part, str) for part in parts)):
        choices.sort()
    origin = read.pop("frame.origin", read.get("tunnel.origin"))
    are_distances = may_be_distances and any(key.endswith(".from") and it == "0 m" for key, it in values.items())
    if origin and not isinstance(origin[0], str) and not are_distances:
        sign = -1 if read.pop("frame.chainage", read.get("tunnel.chainage")) == ["decreasing"] else 1
        for key, parts in read.items():
            if key == "tunnel.slope" and len(parts) > 1 and parts[0].magnitude:
                parts[::2] = [measure(f"{sign * (x.to('m') - origin[0].to('m')):.2f} m", "en") for x in parts[::2]]
            if re.search(r"\.(?:position|exits|from|to)$", key) and not isinstance(parts[0], str):
                xs = [sign * (part.to("m") - origin[0].to("m")) for part in parts]
                read[key] = parts if min(xs) < 0 else [measure(f"{x:.2f} m", "en") for x in sorted(xs)]
    return read


def measure(text, language):
    try:
        return read_measure(text.strip(), language)
    except BadValueError:
        return text.strip()


def same(found, wanted):
    def agree(one, other):
        if isinstance(one, str) or isinstance(other, str):
            return one == other
        if not other.unit.factors and not one.converts_to(""):
            return one.magnitude == other.magnitude
        return one.converts_to(other.unit) and abs(one.to(other.unit) - other.magnitude) <= 1e-6 + 0.002 * abs(
            other.magnitude
        )

    return len(found) == len(wanted) and all(map(agree, found, wanted))


def aligned(own, wanted):
    """Items of lists, and names that the key's author chose, take the key's names."""
    own = renamed(own, wanted, r"(scenarios\.[^.]+\.sensitivities)\.([^.]+)\.(.*)", lambda fields: None)
    own = with_traffic_paired(own, wanted)
    names = ("position", "from", "to", "temperature", "radiation", "co")
    return renamed(
        own, wanted, ITEM.pattern, lambda fields: [fields[name] for name in names if name in fields], strict=True
    )


def with_traffic_paired(own, wanted):
    """Cases go by their name, or else by their state and values; streams by their direction. Each pairs only once."""

    def cases(values):
        found = {}
        for key, value in values.items():
            if parts := STREAM.fullmatch(key):
                found.setdefault(parts[1], {}).setdefault(parts[2], {})[parts[3]] = value
        return found

    def agreeing(one, other):
        return {field for field in one if field in other and same(one[field], other[field])}

    def streams(one, other):
        return paired(one, other, lambda mine, its: "direction" in agreeing(one[mine], other[its]))

    def likeness(name, other):
        pairs = streams(mine[name], theirs[other]).items()
        fields = [field for rank, its in pairs for field in agreeing(mine[name][rank], theirs[other][its])]
        return folded(name) == folded(other), "state" in fields, len(fields)

    mine, theirs = cases(own), cases(wanted)
    names, new = paired(mine, theirs, likeness), {}
    for key, value in own.items():
        if theirs and (parts := STREAM.fullmatch(key)):
            name, rank, field = parts.groups()
            rank = streams(mine[name], theirs.get(names.get(name), {})).get(rank, f"99{rank}")
            key = f"traffic.cases.{names.get(name, name)}.{rank}.{field}"
        elif re.fullmatch(r"scenarios\.[^.]+\.traffic", key):
            value = [names.get(value[0], value[0])]
        new[key] = value
    return new


def paired(mine, theirs, likeness):
    """The likest first."""
    pairs = {}
    for one, other in sorted(product(mine, theirs), key=lambda pair: likeness(*pair), reverse=True):
        if one not in pairs and other not in pairs.values():
            pairs[one] = other
    return pairs


def renamed(own, wanted, pattern, identity, strict=False):
    def items(values):
        found = {}
        for key, value in values.items():
            if parts := re.fullmatch(pattern, key):
                found.setdefault(parts[1], {}).setdefault(parts[2], {})[parts[3]] = value
        return found

    def alike(one, other):
        one, other = identity(one), identity(other)
        return not (one and other) or (len(one) == len(other) and all(map(same, one, other)))

    new, theirs = {key: value for key, value in own.items() if not re.fullmatch(pattern, key)}, items(wanted)
    for holder, mine in items(own).items():
        free = dict(theirs.get(holder, {}))
        kept = {name for name in mine if not strict and free.pop(name, None)}
        for name, fields in mine.items():
            match = name if name in kept else next((it for it in free if alike(fields, free[it])), None)
            free.pop(match, None)
            match = match or (f"99{name}" if holder in theirs else name)
            new |= {f"{holder}.{match}.{field}": value for field, value in fields.items()}
    return new


def summary(counts):
    shares = [("found", "numbers"), ("departures_found", "departures"), ("wrong", "drafted")]
    parts = (
        f"{part} {counts[part]}/{counts[whole]} ({counts[part] / max(counts[whole], 1):.1%})" for part, whole in shares
    )
    return f"{', '.join(parts)}, not in the key {counts['unlisted']}"


if __name__ == "__main__":
    paths, total = [argument for argument in sys.argv[1:] if argument != "-v"], Counter()
    for report, key_file in zip(paths[::2], paths[1::2], strict=True):
        counts, remarks = score(report, key_file)
        total += counts
        print(f"{report}: {summary(counts)}", *(remarks if "-v" in sys.argv else ()), sep="\n  ")
    print(f"All: {summary(total)}")
