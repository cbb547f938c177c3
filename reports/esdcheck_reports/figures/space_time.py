"""Space-time diagrams: bands of one quantity under the same tracks, exits and fire."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.ticker import MaxNLocator

from esdcheck.base.text import Language, Text
from esdcheck.study.exhibits import Bands, Floats, SpaceTime, Track
from esdcheck_reports.figures.canvas import GREY, INK, Drawing, Key, as_svg, label_axis, mark_events, new_axes, plain
from esdcheck_reports.figures.labels import spots

# A hue for each quantity. Lightness alone tells the bands apart, and the darkest still shows a black line.
PALETTES = (
    ("#dfe3e8", "#b4bcc6", "#8691a0"),
    ("#fddcae", "#f7a95a", "#dd7020"),
    ("#e6dcf2", "#c3aee0", "#9c7fc8"),
    ("#fbd9d5", "#f0a39c", "#dc6a66"),
)
_EXIT, _FIRE, _UNAFFECTED = "#00694b", "#b3261e", "#0060a0"
_WRONG_WAY, _EXIT_DASHES = (3.5, 2.0), (1.0, 2.0)
_WALKING, _WAITING, _BOUNDING = 1.1, 0.5, 2.1
_MARKS = {"lost": ("X", 7.5, INK, "white"), "out": ("o", 3.8, "white", INK), "inside": ("s", 4.2, "white", INK)}
_MINUTE = 60
_HEIGHT = 268
_COLUMNS, _ROWS = 420, 240
_MOST_VERTICES = 6000

_FATES = {
    "lost": Text("loss of self-evacuation", "perte d’auto-évacuation"),
    "out": Text("out", "sortie"),
    "inside": Text("still inside at the end", "encore dans le tube à la fin"),
}


def space_time(diagram: SpaceTime, language: Language) -> list[Drawing]:
    axes = new_axes(_HEIGHT, left=34, right=24, top=20, bottom=34)
    axes.set(xlim=diagram.stretch, ylim=(0, diagram.duration / _MINUTE))
    axes.yaxis.set_major_locator(MaxNLocator(11, steps=[1, 2, 5, 10]))
    axes.tick_params(axis="x", pad=6)
    label_axis(axes.xaxis, Text("Position in the tunnel (m)", "Position dans le tunnel (m)"), language)
    label_axis(axes.yaxis, Text("Time since ignition (min)", "Temps depuis le départ du feu (min)"), language)
    signs = _draw_tracks(axes, diagram.tracks) + _draw_tunnel(axes, diagram)
    _label_tracks(axes, diagram.tracks, language)
    events = mark_events(axes, [(label, time / _MINUTE) for label, time in diagram.events], "y")
    drawings = []
    for rank, panel in enumerate(diagram.panels):
        colours = band_colours(rank, len(panel.levels))
        bands = _draw_bands(axes, diagram, panel, colours)
        classes = [Key(label, "patch", colour) for label, colour in zip(panel.labels, colours, strict=True)]
        drawings.append(Drawing(panel.title, as_svg(axes), (classes, signs + events), panel.note))
        bands.remove()
    return drawings


def band_colours(panel: int, levels: int) -> list[str]:
    palette = PALETTES[panel % len(PALETTES)]
    return ["#ffffff", *(palette[round(shade)] for shade in np.linspace(len(palette) - 1, 0, levels)[::-1])]


def resampled(values: Floats, points: Floats, low: float, high: float, count: int) -> tuple[Floats, Floats]:
    """`values` along their first axis, at `count` even places. Where points are denser, a place keeps their peak."""
    places = np.linspace(low, high, count)
    index = np.interp(places, points, np.arange(len(points)))
    below = np.minimum(index.astype(int), len(points) - 2)
    sampled = values[below] + (index - below)[:, None] * (values[below + 1] - values[below])
    inside = (points >= low) & (points <= high)
    np.maximum.at(sampled, np.rint((points[inside] - low) / (high - low) * (count - 1)).astype(int), values[inside])
    return places, sampled


def _draw_bands(axes: Axes, diagram: SpaceTime, panel: Bands, colours: list[str]) -> ContourSet:
    end = min(diagram.duration, float(diagram.times[-1])) if diagram.times[-1] > 0 else diagram.duration
    times, values = resampled(panel.values, diagram.times, 0, end, _ROWS)
    xs, values = resampled(values.T, diagram.xs, *diagram.stretch, _COLUMNS)
    # matplotlib leaves a value that equals a level in the band below.
    levels = [*np.nextafter(panel.levels, -np.inf), 2 * max(values.max(), *panel.levels) + 1]
    bands = axes.contourf(xs, times / _MINUTE, values.T, levels, colors=colours[1:], zorder=0)
    bands.set_rasterized(sum(len(path) for path in bands.get_paths()) > _MOST_VERTICES)
    return bands


def _draw_tunnel(axes: Axes, diagram: SpaceTime) -> list[Key]:
    low, high = diagram.stretch
    edge = {"transform": axes.get_xaxis_transform(), "clip_on": False}
    exits, vehicles = ([x for x in xs if low <= x <= high] for xs in (diagram.exits, diagram.vehicles))
    keys = [Key(Text("fire", "foyer"), "fire", _FIRE)]
    axes.plot([diagram.fire] * 2, [0, 1], color=_FIRE, lw=0.7, zorder=1, **edge)
    axes.plot(diagram.fire, 1.028, "^", ms=7, color=_FIRE, mew=0, zorder=3, **edge)
    if exits:
        axes.plot(*_uprights(exits, 0, 1), color=_EXIT, lw=0.7, dashes=_EXIT_DASHES, zorder=1, **edge)
        axes.plot(exits, [1.026] * len(exits), "s", ms=5.5, color=_EXIT, mew=0, **edge)
        keys.append(Key(Text("emergency exit", "issue de secours"), "exit", _EXIT))
    if vehicles:
        # Past one a point, they would only blacken the same bar.
        apart = np.unique(np.round((np.array(vehicles) - low) / (high - low) * 2 * _COLUMNS)) / (2 * _COLUMNS)
        axes.plot(*_uprights(list(low + apart * (high - low)), -0.028, -0.008), color=GREY, lw=1.4, **edge)
        keys.append(Key(Text("stopped vehicles", "véhicules arrêtés"), "vehicles", GREY))
    return keys


def _uprights(xs: list[float], bottom: float, top: float) -> tuple[Floats, Floats]:
    return np.repeat(xs, 3), np.tile([bottom, top, np.nan], len(xs))


def _draw_tracks(axes: Axes, tracks: tuple[Track, ...]) -> list[Key]:
    keys = {}
    for track in tracks:
        key, (waits, walks) = _line_of(track), _phases(track)
        axes.plot(*waits, color=key.colour, lw=_WAITING, zorder=2)
        axes.plot(*walks, color=key.colour, lw=key.width, dashes=key.dashes, zorder=3)
        keys[key] = None
    lines = sorted(keys, key=lambda key: (key.width, key.dashes))
    marks = []
    for fate, (marker, size, face, rim) in _MARKS.items():
        if ends := [(track.xs[-1], track.times[-1] / _MINUTE) for track in tracks if track.fate == fate]:
            axes.plot(*np.transpose(ends), marker, ms=size, mfc=face, mec=rim, mew=0.7, clip_on=False, zorder=5)
            marks.append(Key(_FATES[fate], fate))  # type: ignore[arg-type]
    waiting = [Key(Text("in the vehicle", "dans le véhicule"), "line", width=_WAITING)] if tracks else []
    return waiting + lines + marks


def _line_of(track: Track) -> Key:
    if track.wrong_way:
        return Key(Text("wrong way", "mauvaise direction"), "line", INK, _WRONG_WAY, _WALKING)
    if track.unaffected:
        return Key(Text("first unaffected", "premier usager non affecté"), "line", _UNAFFECTED, width=_BOUNDING)
    return Key(Text("right way", "bonne direction"), "line", width=_WALKING)


def _phases(track: Track) -> tuple[Floats, Floats]:
    """In the vehicle, then on foot: positions and minutes."""
    start = min(track.sets_off, float(track.times[-1]))
    walking = track.times > start
    waits = np.array([[track.xs[0]] * 2, [track.times[0], start]])
    walks = np.array([[track.xs[0], *track.xs[walking]], [start, *track.times[walking]]])
    return waits / [[1], [_MINUTE]], walks / [[1], [_MINUTE]]


def _label_tracks(axes: Axes, tracks: tuple[Track, ...], language: Language) -> None:
    labels = [plain(track.label, language) for track in tracks]
    lines = [[axes.transData.transform(phase.T) for phase in _phases(track)] for track in tracks]
    widths = [4.1 * len(label) + 3 for label in labels]
    to_data = axes.transData.inverted().transform
    for track, label, (anchor, centre) in zip(tracks, labels, spots(lines, widths, axes.bbox.extents), strict=True):
        colour = _line_of(track).colour
        axes.plot(*to_data([anchor, centre]).T, color=colour, lw=0.35, zorder=4)
        x, y = to_data(centre)
        box = {"boxstyle": "square,pad=0.2", "fc": "white", "ec": colour, "lw": 0.35}
        axes.text(x, y, label, size=6.3, color=colour, ha="center", va="center_baseline", bbox=box, zorder=6)
