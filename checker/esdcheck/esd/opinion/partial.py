"""Fields that cover part of the tunnel, as §5.2.2 allows."""

from contextlib import suppress
from dataclasses import replace

from esdcheck.base.errors import InputError
from esdcheck.esd.cases import Case, known
from esdcheck.esd.coverage import spans
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.smoke_model import ModelledSmoke, continued


def can_be_continued(case: Case) -> bool:
    """They stop short of a portal, but cover the duration, and the fire with some room."""
    return bool(case.fields and case.has_own_fields and known(_is_partial, case, case.fields))


def _is_partial(case: Case, fields: Fields) -> bool:
    length, room = case.dossier.tunnel.length.need().to("m"), thresholds.fields_around_fire.to("m")
    holds_fire = fields.xs[0] <= max(case.position - room, 0) and fields.xs[-1] >= min(case.position + room, length)
    lasts = spans(fields.times, case.scenario.duration.need().to("s"))
    return bool(holds_fire and lasts and not spans(fields.xs, length) and not fields.absent)


def whole_fields(fields: Fields, smoke: ModelledSmoke) -> Fields:
    """Unchanged where the model refuses them."""
    with suppress(InputError):
        return replace(continued(fields, smoke), given=fields)
    return fields
