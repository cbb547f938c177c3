"""A study's smoke over ours, on our cells. Arrays are [time, cell], in joules burnt for each cubic metre."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from esdcheck.base.arrays import Flags, Floats
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.contents import Contents, Share, burnt_for
from esdcheck.esd.opinion.sides import FLAMES, REACH, THIN, smoke_sides, spreads_both_ways
from esdcheck.esd.smoke_model import ModelledSmoke, critical_velocity
from esdcheck.esd.smoke_model.constants import ENTHALPY
from esdcheck.esd.smoke_model.outputs import along

_SUSTAINED = 120.0
_STRETCH = 60.0
# The air sweeps from this share of the critical velocity on, where our lower half holds this share of the mean.
_SWEEPING, _MIXED = 0.75, 0.85
# Of the distance that the air has gone since it began to sweep: farther on lies older smoke.
_FLUSHED = 0.7


class SweptStretch(NamedTuple):
    x: float
    smoke: float
    ceiling: float | None


class SmokeAmounts:
    def __init__(self, fields: Fields, contents: Contents, smoke: ModelledSmoke, knows_airflow: bool) -> None:
        self._fields, self._run, self._knows_airflow = fields, smoke.run, knows_airflow
        mesh, rows = smoke.mesh, smoke.times <= fields.times[-1]
        cells = (mesh.centres >= fields.xs[0]) & (mesh.centres <= fields.xs[-1])
        self._times, self._xs, self._velocity = smoke.times[rows], mesh.centres[cells], smoke.velocity_at_fire[rows]
        self._offsets, self._power = self._xs - self._run.fire_position, self._run.power.at(self._times)
        self._theirs = {name: self._on_cells(values, mesh.cell) for name, values in contents.items()}
        lightness, burnt = smoke.layers.amounts[rows][..., cells].swapaxes(0, 1)
        self._heat, self._mean, self._lower = ENTHALPY * lightness.mean(axis=1), burnt.mean(axis=1), burnt[:, 1]
        self._thin = burnt_for(THIN, self._run.products)
        self._sustained = max(round(_SUSTAINED / float(smoke.times[1])), 1)

    def swept(self, name: str) -> list[SweptStretch]:
        """Downwind in order, while the air sweeps the smoke along and so mixes it. Empty if it does not."""
        if name not in self._theirs:
            return []
        ranks, found = ((np.abs(self._offsets) - FLAMES) // _STRETCH).astype(np.intp), []
        ours, theirs = ((each * self._is_swept).sum(axis=0) for each in (self._mean, self._theirs[name]))
        ceiling = (self._theirs["ceiling"] * self._is_swept).sum(axis=0) if "ceiling" in self._theirs else None
        lasts = self._is_swept.sum(axis=0) >= self._sustained
        for rank in sorted(set(ranks[lasts].tolist())):
            cells = lasts & (ranks == rank)
            total = float(ours[cells].sum())
            above = None if ceiling is None else float(ceiling[cells].sum()) / total
            found.append(SweptStretch(float(self._xs[cells].mean()), float(theirs[cells].sum()) / total, above))
        # Next to the fire alone, smoke may not have come down yet.
        return found if len(found) > 1 else []

    def upwind(self) -> float | None:
        """Smoke at head height just upwind of the fire, over ours downwind, while the air sweeps."""
        rows = self._is_swept.any(axis=1)
        distances = -self._heading * self._offsets
        cells = (distances >= FLAMES) & (distances <= FLAMES + _STRETCH)
        if rows.sum() < self._sustained or not cells.any() or "soot" not in self._theirs:
            return None
        return float(np.median(self._theirs["soot"][rows][:, cells].mean(axis=1)) / self._mean[self._is_swept].mean())

    def near_fire(self, name: str) -> Share | None:
        """On the smokier side. With no known airflow, ours is the fire's smoke in the fastest air that we credit."""
        if name not in self._theirs:
            return None
        ours = self._smokier_side(self._mean)
        if not self._knows_airflow:
            is_slow = np.interp(
                self._times, self._fields.times, spreads_both_ways(self._fields, self._run.fire_position)
            )
            speed = np.where(
                is_slow == 1, thresholds.fastest_with_back_layering.to("m/s"), thresholds.fastest_air.to("m/s")
            )
            ours = np.minimum(ours, 1000 * self._power / (self._run.tube.area * speed))
        return self._share(self._smokier_side(self._theirs[name]), ours, ours >= 2 * self._thin)

    def at_head_height(self) -> Share | None:
        """All along the tube, over the lower half of our section."""
        if "soot" not in self._theirs or not self._knows_airflow:
            return None
        cells = np.abs(self._offsets) >= FLAMES
        theirs, ours = self._theirs["soot"][:, cells].sum(axis=1), self._lower[:, cells].sum(axis=1)
        return self._share(theirs, ours, self._smokier_side(self._lower) >= 4 * self._thin)

    def heat(self, *, is_swept: bool) -> Share | None:
        """For as much smoke, near the fire. Smoke that all lies on one side is swept, whatever the dossier says."""
        products = [self._theirs[name] for name in ("soot", "co") if name in self._theirs]
        if not products:
            return None
        smoke = np.min(products, axis=0)
        points = (smoke >= self._thin) & (np.abs(self._offsets) >= FLAMES) & (np.abs(self._offsets) <= REACH)
        theirs, smoke = ((each * points).sum(axis=1) for each in (self._theirs["heat"], smoke))
        burnt = self._smokier_side(self._mean)
        if self._knows_airflow:
            # More smoke than the fire gives is no want of heat.
            smoke = np.minimum(smoke, burnt * points.sum(axis=1))
        rows = (smoke > 0) & (burnt >= self._thin)
        if is_swept:
            sides = np.interp(self._times, self._fields.times, smoke_sides(self._fields, self._run.fire_position))
            rows &= (np.abs(sides) == 1) | self._is_swept.any(axis=1)
        return self._share(theirs * burnt, self._smokier_side(self._heat) * smoke, rows)

    def radiation(self) -> float | None:
        """Its peak, over the fire's power for each square metre of the section."""
        times, values = self._fields.times, self._fields.values["radiation"]
        power = self._run.power.at(times) * (times <= self._run.duration)
        if not (rows := (power >= power.max() / 2) & (power > 0)).any():
            return None
        return float(np.median((values[rows].max(axis=1) - values[0].min()) / power[rows]) * self._run.tube.area)

    @cached_property
    def _heading(self) -> float:
        return float(np.sign(self._velocity[-1]))

    @cached_property
    def _is_swept(self) -> Flags:
        run, speed, distances = self._run, self._heading * self._velocity, self._heading * self._offsets
        critical = np.array([critical_velocity(max(power, 0), run.tube.height) for power in self._power.tolist()])
        sweeps = (speed >= np.maximum(_SWEEPING * critical, thresholds.sweeping_air.to("m/s"))) & self._knows_airflow
        gone = np.cumsum(speed * sweeps * np.diff(self._times, prepend=0))
        gone -= np.maximum.accumulate(gone * ~sweeps)
        vents = [self._heading * (x - run.fire_position) for each in run.exhausts for x in (each.first, each.last)]
        # What passes an extraction is too uncertain to hold against a study.
        end = np.inf if max(vents, default=-np.inf) < -FLAMES else min(x for x in vents if x >= -FLAMES)
        if any(each.first <= run.fire_position <= each.last for each in run.exhausts):
            end = 0
        is_mixed = (self._lower >= _MIXED * self._mean) & (self._mean >= self._thin)
        return np.asarray(is_mixed & (distances >= FLAMES) & (distances <= np.minimum(_FLUSHED * gone, end)[:, None]))

    def _smokier_side(self, values: Floats) -> Floats:
        sides = ((side * self._offsets >= FLAMES) & (side * self._offsets <= REACH) for side in (-1, 1))
        means = [values[:, cells].mean(axis=1) for cells in sides if cells.any()]
        return np.asarray(np.max([np.zeros(len(values)), *means], axis=0))

    def _share(self, theirs: Floats, ours: Floats, rows: Flags) -> Share | None:
        """The upper quartile in time, which favours the study, and the lowest that lasts."""
        if (rows := rows & (ours > 0)).sum() < self._sustained:
            return None
        ratios = theirs[rows] / ours[rows]
        lasting = np.convolve(ratios, np.full(self._sustained, 1 / self._sustained), "valid")
        return Share(float(np.sort(ratios)[3 * len(ratios) // 4]), float(lasting.min()))

    def _on_cells(self, values: Floats, cell: float) -> Floats:
        xs, values = self._fields.xs, along(values.T, self._fields.times, self._times).T
        running = np.zeros_like(values)
        running[:, 1:] = np.cumsum(np.diff(xs) * (values[:, 1:] + values[:, :-1]) / 2, axis=1)
        low, high = ((self._xs + side * cell / 2).clip(xs[0], xs[-1]) for side in (-1, 1))
        return np.asarray((along(running, xs, high) - along(running, xs, low)) / (high - low))
