"""A slice file: Fortran records of three labels and the bounds, then a time and the values for each frame."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from io import BufferedReader, FileIO
from math import prod
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from esdcheck.base.arrays import Floats, Indices
from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import InputFile, unreadable
from esdcheck.base.limits import Limit
from esdcheck.base.text import Text
from esdcheck.readers.smokeview.case import TO_A_TABLE, Slice, bounds_in

FRAME_POINTS = Limit(
    20_000_000, Text("points in one frame of a slice file", "points par instant dans un fichier de coupe"), TO_A_TABLE
)
FRAMES = Limit(200_000, Text("frames in a slice file", "instants dans un fichier de coupe"), TO_A_TABLE)

# Each record stands between two copies of its length in bytes.
_HEADER = "i30si" * 3 + "i6ii"
_HEADER_SIZE = struct.calcsize("<" + _HEADER)
_LABEL = 30
_BEFORE_VALUES = 16
_BATCH_POINTS = 250_000
_LATEST = 1e9
# Frames so small that one read of many costs less than a read of each.
_SMALL_FRAME, _BUFFER = 16_000, 256_000


class Frames:
    """The whole frames of a file. What a stopped run left unfinished, or a restart wrote again, is left out."""

    def __init__(self, file: InputFile, listed: Slice) -> None:
        self.file, self._stride = file, _SMALL_FRAME
        with self._opened() as stream:
            header, self._size = stream.read(_HEADER_SIZE) or b"", stream.seek(0, 2)
        self._order = "<" if header.startswith(struct.pack("<i", _LABEL)) else ">"
        try:
            record = struct.unpack(self._order + _HEADER, header)
            self.bounds = bounds_in(listed.mesh, list(record[10:16]))
        except (struct.error, ValueError):
            self._refuse()
        # Longer names are cut to the label's length.
        name = record[1].decode("ascii", "replace").strip().upper()
        if record[0] != _LABEL or name != listed.quantity[:_LABEL].strip() or listed.bounds not in (None, self.bounds):
            self._refuse()
        self._shape = tuple(last - first + 1 for first, last in reversed(self.bounds))
        FRAME_POINTS.enforce(prod(self._shape), file.location)
        self._stride = _BEFORE_VALUES + 4 * prod(self._shape) + 4

    @property
    def times(self) -> Floats:
        """Strictly rising."""
        return self._index[0]

    def read(self, ranks: Indices, levels: range) -> Iterator[NDArray[np.float32]]:
        """These frames, a few at a time, as `[frame, z, y, x]`. `levels` are heights, from the file's lowest."""
        shape = (len(levels), *self._shape[1:])
        offsets = self._index[1][ranks] + _BEFORE_VALUES + 4 * levels.start * prod(shape[1:])
        at_once = max(1, _BATCH_POINTS // prod(shape))
        with self._opened() as stream:
            for first in range(0, len(offsets), at_once):
                wanted = offsets[first : first + at_once].tolist()
                batch = np.empty((len(wanted), *shape), self._order + "f4")
                for frame, offset in zip(batch, wanted, strict=True):
                    stream.seek(offset)
                    if stream.readinto(frame.view(np.uint8).data) != frame.nbytes:
                        self._refuse()
                yield batch

    @cached_property
    def _index(self) -> tuple[Floats, NDArray[np.int64]]:
        offsets = range(_HEADER_SIZE, self._size - self._stride + 1, self._stride)
        FRAMES.enforce(len(offsets), self.file.location)
        start, written = struct.Struct(self._order + "ifii"), []
        with self._opened() as stream:
            for offset in offsets:
                stream.seek(offset)
                before, time, after, length = start.unpack((stream.read(start.size) or b"").ljust(start.size))
                if (before, after, length) != (4, 4, 4 * prod(self._shape)) or not abs(time) < _LATEST:
                    break
                written.append(time)
        times = np.array(written, np.float64)
        kept = times < np.minimum.accumulate(np.append(times, np.inf)[::-1])[::-1][1:]
        return times[kept], np.array(offsets[: len(times)], np.int64)[kept]

    @contextmanager
    def _opened(self) -> Iterator[FileIO | BufferedReader]:
        # Not mapped: mapped pages count as the process's memory, and a file that FDS is still writing would crash it.
        try:
            with self.file.path.open("rb", buffering=0) as stream:
                yield BufferedReader(stream, _BUFFER) if self._stride < _SMALL_FRAME else stream
        except OSError as error:
            raise InputError(unreadable(self.file.location, error)) from error

    def _refuse(self) -> NoReturn:
        problem = Text(
            "This is not the slice that the .smv file lists: it is damaged, or comes from another run.",
            "Ce n’est pas la coupe qu’annonce le fichier .smv : elle est abîmée ou provient d’un autre calcul.",
        )
        remedy = Text("Copy the results again from one run.", "Recopiez les résultats d’un seul et même calcul.")
        raise InputError(Fault(self.file.location, problem, remedy))
