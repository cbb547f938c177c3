"""From the frames of several slice files to one value for each time and position."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from esdcheck.base.arrays import Flags, Floats, Indices
from esdcheck.base.errors import Fault, InputError
from esdcheck.base.limits import Limit
from esdcheck.base.text import Text
from esdcheck.esd.fields.resampling import neighbours, resampled
from esdcheck.esd.fields.simulation.pieces import TOUCHING, Piece, Z, covered
from esdcheck.esd.fields.simulation.sampling import as_asked
from esdcheck.esd.fields.simulation.setup import Setup
from esdcheck.readers.smokeview import Frames
from esdcheck.readers.smokeview.case import TO_A_TABLE

SAMPLED_POINTS = Limit(
    2_000_000,
    Text("points sampled in one frame of a slice file", "points échantillonnés par instant dans un fichier de coupe"),
    TO_A_TABLE,
)


# Positions are rounded to the millimetre.
_REACH = 1e-3
_LARGEST = 1e9
_BATCH_POINTS = 100_000


@dataclass(frozen=True, eq=False)
class Reduction:
    """`positions` are FDS's own. Results are `[time, position]`, and NaN where no point lies in the gas.

    Points go by `[level, side, end, position]`: each position has a column of the slice at either end.
    """

    setup: Setup
    times: Floats
    positions: Floats
    frames: Mapping[Piece, Frames]
    convert: Callable[[Floats], Floats]
    advance: Callable[[], None]

    def mean_across(self, pieces: Sequence[Piece], height: float) -> Floats:
        """Each point counts for the width that it stands for, and a place that two pieces share counts once."""
        axes = (self.setup.sideways, self.setup.along)
        boxes = np.array([[piece.lines[axis].extent for axis in axes] for piece in pieces])
        boxes[:, 0] += np.array([-TOUCHING, TOUCHING])
        inside = _just_inside(self.positions, boxes)
        low, high = self.setup.across or (-np.inf, np.inf)
        sums, widths = np.zeros((len(self.times), len(self.positions))), np.zeros(len(self.positions))
        for rank, piece in enumerate(pieces):
            levels, side = piece.levels(height), piece.lines[self.setup.sideways]
            span, columns, shares = self._columns(piece, len(side.indices))
            in_tube = side.widths * (side.coordinates >= low - TOUCHING) * (side.coordinates <= high + TOUCHING)
            holds, is_taken = (covered(side.coordinates, inside[span], each) for each in (boxes[[rank]], boxes[:rank]))
            own = in_tube[:, None] * (holds & ~is_taken)
            gas = np.stack([piece.in_gas(Z, level, *axes)[:, columns] * share for level, share in levels.items()])
            weights = gas * shares * own[:, None, :]
            if weights.any():
                ranks, written = self._needed(piece)
                heights = range(min(levels), max(levels) + 1)
                batches = self._points(piece, ranks, heights, slice(None), columns, weights > 0)
                sums[:, span] += self._in_time(
                    written, [np.einsum("tlsep,lsep->tp", each, weights) for each in batches]
                )
                widths[span] += weights.sum((0, 1, 2))
            self.advance()
        return np.divide(sums, widths, out=np.full_like(sums, np.nan), where=widths > 0)

    def largest_upwards(self, pieces: Sequence[Piece], middle: float) -> Floats:
        largest = np.full((len(self.times), len(self.positions)), np.nan)
        for piece in pieces:
            side, levels = piece.lines[self.setup.sideways].nearest(middle), range(len(piece.lines[Z].indices))
            span, columns, shares = self._columns(piece, len(levels))
            gas = piece.in_gas(self.setup.sideways, side, Z, self.setup.along)[:, None, columns]
            weights = shares * gas.any((0, 1))
            if weights.any():
                ranks, written = self._needed(piece)
                batches = self._points(piece, ranks, levels, slice(side, side + 1), columns, gas)
                sums = self._in_time(written, [(each.max((1, 2)) * weights).sum(1) for each in batches])
                values = np.divide(sums, weights.sum(0), out=np.full_like(sums, np.nan), where=weights.any(0))
                largest[:, span] = np.fmax(largest[:, span], values)
            self.advance()
        return largest

    def _columns(self, piece: Piece, rows: int) -> tuple[slice, Indices, Floats]:
        """The positions that a piece reaches, the columns on either side of each, and their shares."""
        line = piece.lines[self.setup.along]
        span = slice(*np.searchsorted(self.positions, [line.extent[0] - _REACH, line.extent[1] + _REACH]))
        SAMPLED_POINTS.enforce(rows * (span.stop - span.start), piece.listed.location)
        below, above, share = neighbours(line.coordinates, self.positions[span])
        if not share.any():
            return span, below[None], np.ones((1, len(below)))
        return span, np.stack([below, above]), np.stack([1 - share, share])

    def _points(
        self, piece: Piece, ranks: Indices, levels: range, sides: slice, columns: Indices, used: Flags
    ) -> Iterator[Floats]:
        """These frames, a few at a time, converted, and 0 at the points that are not used."""
        x, y, z = (line.skipped for line in piece.lines)
        at_once = max(1, _BATCH_POINTS // used.size)
        for batch in self.frames[piece].read(ranks, range(levels.start + z, levels.stop + z)):
            batch = batch[..., y:, x:].swapaxes(2, 3) if self.setup.axis == "y" else batch[..., y:, x:]
            for first in range(0, len(batch), at_once):
                with np.errstate(all="ignore"):
                    picked = batch[first : first + at_once, :, sides].take(columns, axis=3).astype(np.float64)
                    values = np.where(used, self.convert(picked), 0)
                if not np.abs(values).max() < _LARGEST:
                    raise InputError(_diverged(self.frames[piece]))
                yield values

    def _needed(self, piece: Piece) -> tuple[Indices, Floats]:
        """The rank and the time of the frames on either side of the table's times."""
        written = as_asked(self.frames[piece].times, self.times)
        below, above, share = neighbours(written, self.times)
        ranks = np.flatnonzero(np.bincount(np.append(below, above[share > 0])))
        return ranks, written[ranks]

    def _in_time(self, written: Floats, batches: list[Floats]) -> Floats:
        return resampled(np.concatenate(batches), written, self.times, 0)


def _just_inside(positions: Floats, boxes: Floats) -> Floats:
    """Each position moved off the joints: a joint belongs to the mesh that starts there, if there is one."""
    at_any_side = np.stack([np.zeros_like(boxes[:, 0]), boxes[:, 1]], axis=1)
    return np.where(covered(np.zeros(1), positions + _REACH, at_any_side)[0], positions + _REACH, positions - _REACH)


def _diverged(frames: Frames) -> Fault:
    problem = Text(
        "The slice holds values that are not numbers, or not possible.",
        "La coupe contient des valeurs qui ne sont pas des nombres, ou qui sont impossibles.",
    )
    remedy = Text(
        "Check in the .out file that the run did not diverge.",
        "Vérifiez dans le fichier .out que le calcul n’a pas divergé.",
    )
    return Fault(frames.file.location, problem, remedy)
