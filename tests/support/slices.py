"""Writes FDS results, an .smv file and its slice files, from formulas. Tests and the benchmark use it."""

import struct
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

AMBIENT = {"C": 20.0, "m": 30.0}


@dataclass
class Mesh:
    """The coordinates of the nodes along each axis, and obstructions as XB."""

    x: object
    y: object
    z: object
    blocks: tuple = ()

    @property
    def nodes(self):
        return [np.asarray(axis, float) for axis in (self.x, self.y, self.z)]


@dataclass
class Output:
    """An &SLCF line. `value(t, x, y, z)` gets arrays; `plane` is `("z", 2)`, or None for a 3D slice."""

    quantity: str
    unit: str
    value: Callable
    plane: tuple | None = ("z", 2)
    centred: bool = False


def required_outputs(value, **settings):
    """The four that a scenario needs. Each field is `value`, in the table's own unit."""
    return [
        Output("SOOT EXTINCTION COEFFICIENT", "1/m", value, **settings),
        Output("TEMPERATURE", "C", value, **settings),
        Output("CARBON MONOXIDE VOLUME FRACTION", "mol/mol", lambda *point: value(*point) * 1e-6, **settings),
        Output("INTEGRATED INTENSITY", "kW/m2", lambda *point: value(*point) * 4, **settings),
    ]


def write_case(folder, meshes, outputs, times, *, deck=None, old=False, order="<"):
    """Returns the .smv file. `old` leaves out the bounds, as FDS 5 did."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = ["TITLE", " Generated", "", "INPF", " case.fds", "", "CHID", " case", "", "NMESHES", f" {len(meshes)}", ""]
    lines += ["SURFACE", " INERT", " 5000.00 1.00", " 0 1.0 1.0 1.0 0.8 0.4 1.0", " null", "", "TOFFSET", " 0 0 0", ""]
    for number, mesh in enumerate(meshes, 1):
        lines += _mesh_lines(number, mesh)
    for number, mesh in enumerate(meshes, 1):
        for rank, output in enumerate(outputs, 1):
            if bounds := _bounds(mesh, output):
                name = f"case_{number}_{rank}.sf"
                indices = "".join(f"{index:6}" for pair in bounds for index in pair)
                tail = "" if old else f" # STRUCTURED &{indices} ! {rank:6} {int(output.centred):6}"
                lines += [f"{'SLCC' if output.centred else 'SLCF'} {number:5}{tail}"]
                lines += [f" {name}", f" {output.quantity}", " short", f" {output.unit}"]
                _write_slice(folder / name, mesh, output, bounds, times, order)
    if deck is not None:
        (folder / "case.fds").write_text(deck, encoding="utf-8")
    (folder / "case.smv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "case.smv"


def write_large_case(folder, size=1_000_000_000):
    """About `size` bytes: a 2 km tunnel in ten meshes of 0.25 m cells, six slices, and as many frames as it takes."""
    meshes = [
        Mesh(np.linspace(start, start + 200, 801), np.linspace(0, 10, 41), np.linspace(0, 6, 25))
        for start in range(0, 2000, 200)
    ]
    meshes[4].blocks = ((894, 906, 1, 4, 0, 3),)

    def plume(t, x, y, z):
        return (1 + y / 10) * (1 + z / 6) * (t / 100) * np.exp(-np.abs(x - 900) / (50 + t))

    outputs = [
        *required_outputs(plume),
        Output("CARBON DIOXIDE VOLUME FRACTION", "mol/mol", lambda *point: plume(*point) / 1000),
        Output("SOOT EXTINCTION COEFFICIENT", "1/m", plume, plane=("y", 5)),
    ]
    frame = 4 * len(meshes) * 801 * (5 * 41 + 25)
    return write_case(folder, meshes, outputs, 10.0 * np.arange(max(2, round(size / frame))))


def _mesh_lines(number, mesh):
    nodes = mesh.nodes
    lines = [
        "OFFSET",
        " 0 0 0",
        "",
        f"GRID   MESH_{number:07}",
        " ".join(f"{len(axis) - 1:5}" for axis in nodes) + " 0",
    ]
    lines += ["", "PDIM", "".join(f"{axis[0]:14.5f}{axis[-1]:14.5f}" for axis in nodes) + " 0 0 0", ""]
    for name, axis in zip("XYZ", nodes, strict=True):
        lines += [f"TRN{name}", "    0", *(f"{rank:5}{node:14.5f}" for rank, node in enumerate(axis)), ""]
    lines += ["OBST", f"{len(mesh.blocks):12}"]
    for rank, block in enumerate(mesh.blocks, 1):
        lines.append("".join(f"{end:14.5f}" for end in block) + f"{rank:7}" + "   0" * 6)
    for block in mesh.blocks:
        lines.append("".join(f"{_nearest(nodes[end // 2], block[end]):5}" for end in range(6)) + "   -1   -1")
    return [*lines, "", "VENT", "    0    0", "", "CVENT", "    0", ""]


def _nearest(nodes, coordinate):
    return int(np.abs(nodes - coordinate).argmin())


def _bounds(mesh, output):
    bounds = [(0, len(axis) - 1) for axis in mesh.nodes]
    if output.plane:
        axis, coordinate = "xyz".index(output.plane[0]), output.plane[1]
        nodes = mesh.nodes[axis]
        if not nodes[0] <= coordinate <= nodes[-1]:
            return None
        index = max(1, int(np.searchsorted(nodes, coordinate))) if output.centred else _nearest(nodes, coordinate)
        bounds[axis] = (index, index)
    return bounds


def _write_slice(path, mesh, output, bounds, times, order):
    def record(data):
        length = struct.pack(order + "i", len(data))
        return length + data + length

    # In a cell-centred slice, index 0 is a ghost cell outside the mesh.
    points = [np.append(np.nan, (axis[1:] + axis[:-1]) / 2) if output.centred else axis for axis in mesh.nodes]
    z, y, x = np.meshgrid(
        *[axis[first : last + 1] for axis, (first, last) in zip(points, bounds, strict=True)][::-1],
        indexing="ij",
        sparse=True,
    )
    solid = np.zeros(np.broadcast(x, y, z).shape, bool)
    for x0, x1, y0, y1, z0, z1 in mesh.blocks:
        solid |= (x0 < x) & (x < x1) & (y0 < y) & (y < y1) & (z0 < z) & (z < z1)
    with path.open("wb") as stream:
        for label in (output.quantity, "short", output.unit):
            stream.write(record(label[:30].ljust(30).encode()))
        stream.write(record(struct.pack(order + "6i", *(index for pair in bounds for index in pair))))
        for time in times:
            values = np.where(solid, AMBIENT.get(output.unit, 0.0), output.value(time, x, y, z))
            stream.write(record(struct.pack(order + "f", time)) + record(values.astype(order + "f4").tobytes()))
