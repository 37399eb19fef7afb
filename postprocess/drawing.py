"""A dimensioned drawing of the teeth, from their exact outlines."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gearcoupling.geometry.dimensions import Dimensions, Form
from gearcoupling.geometry.forms import teeth_of
from gearcoupling.geometry.profile import Array, Profile, angle_of, from_polar, radius_of
from gearcoupling.geometry.teeth import Teeth
from gearcoupling.postprocess import figures
from gearcoupling.postprocess.figures import GREY, INK, RED
from gearcoupling.quantities.units import shown_figure, shown_system, shown_value

_HUB, _SLEEVE = "#cfe0f1", "#ece5d8"
_THIN: dict[str, Any] = {"color": INK, "linewidth": 0.5}
_CENTRE_LINE: dict[str, Any] = {"color": GREY, "linewidth": 0.5, "linestyle": (0, (12, 3, 2, 3))}


def teeth_drawing(size: Dimensions, forms: Sequence[Form]) -> Figure:
    """The section in the middle of the face, and under it each form of hub tooth along the axis."""
    figure = Figure(figsize=(figures.WIDTH, 5.0))
    grid = figure.add_gridspec(
        2, len(forms), left=0.01, right=0.99, top=0.955, bottom=0.01, hspace=0.14, height_ratios=(3, 2)
    )
    _cross_section(figure.add_subplot(grid[0, :]), teeth_of(size, forms[0]))
    for place, form in enumerate(forms):
        _along_axis(figure.add_subplot(grid[1, place]), teeth_of(size, form), len(forms) > 2)
    for axes in figure.axes:
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
    return figure


def _cross_section(axes: Any, teeth: Teeth) -> None:
    size, (hub, sleeve) = teeth.dimensions, teeth.profiles
    module, radius = size.module, size.pitch_radius
    edge = 2 * hub.half_pitch
    for profile, fill, centres in ((hub, _HUB, (-1, 0, 1)), (sleeve, _SLEEVE, (-1.5, -0.5, 0.5, 1.5))):
        tooth = _outline(profile)
        angles = np.concatenate([angle_of(tooth) + edge * centre for centre in centres])
        shown = np.abs(angles) <= edge
        outline = from_polar(np.tile(radius_of(tooth), len(centres))[shown], angles[shown])
        back = from_polar(profile.root_circle - profile.sense * module, np.linspace(edge, -edge, 30))
        axes.fill(*np.concatenate([outline, back]).T, color=fill, linewidth=0)
        axes.plot(*outline.T, color=INK, linewidth=0.9)
    axes.plot(*from_polar(radius, np.linspace(-edge, edge, 40)).T, **_CENTRE_LINE)
    band = hub.flank(np.linspace(sleeve.tip_circle, hub.flank_top, 20)) * [-1, 1]
    axes.plot(*band.T, color=RED, linewidth=2.2, solid_capstyle="butt")
    # A large shift takes the pitch circle off the flank.
    measured = radius if hub.flank_foot <= radius <= hub.flank_top else size.datum_radius
    thickness = _length(2 * measured * float(hub.flank_angle(measured)), 5)
    place = "" if measured == radius else f" on Ø{_length(2 * measured)}"
    _dimension(axes, hub.flank(measured) * [-1, 1], hub.flank(measured), thickness + place)
    for name, profile, rim in (
        ("Hub, bore", hub, size.hub_bore_diameter),
        ("Sleeve, outside", sleeve, size.sleeve_outer_diameter),
    ):
        axes.text(
            0,
            profile.root_circle - 0.6 * profile.sense * module,
            f"{name} Ø{_length(rim)}",
            ha="center",
            va="center",
        )

    def fillet(profile: Profile, turn: float) -> Array:
        point = profile.root(profile.fillet_length / 2) * [-1, 1]
        return from_polar(radius_of(point), angle_of(point) + turn)

    circles = [
        (f"Ø{_length(2 * circle)}  {name}", from_polar(circle, share * edge))
        for name, circle, share in (
            ("sleeve root", sleeve.root_circle, 0.98),
            ("hub tip", hub.tip_circle, 0.97),
            ("pitch circle", radius, 1),
            ("sleeve tip", sleeve.tip_circle, 0.5),
            ("hub root", hub.root_circle, 0.5),
        )
    ]
    details = [
        (f"Sleeve fillet R{_length(sleeve.fillet_radius, 4)}", fillet(sleeve, -edge / 2)),
        (f"Tip chamfer, {_length(hub.chamfer_height, 4)} high", hub.chamfer(0.5) * [-1, 1]),
        (f"Contact band, {_length(size.band_height, 4)} high", band[7]),
        (f"Hub fillet{', tool' * hub.has_trochoid} R{_length(hub.fillet_radius, 4)}", fillet(hub, 0)),
    ]
    if not hub.chamfer_height:
        del details[1]
    circles.sort(key=lambda note: -round(float(radius_of(note[1])), 6))
    beside = (sleeve.root_circle + 1.6 * module) * math.sin(edge)
    for side, notes in ((1, circles), (-1, details)):
        heights = np.linspace(sleeve.root_circle + 0.6 * module, hub.root_circle - 0.6 * module, len(notes))
        for (words, point), height in zip(notes, heights, strict=True):
            _leader(axes, words, point, (side * (beside + 0.5 * module), height))
    axes.update_datalim([(side * (beside + 3.2 * module), radius) for side in (-1, 1)])
    shift = f"shift {size.profile_shift:.4g}, " if size.profile_shift else ""
    axes.set_title(
        f"Section in the middle of the face: {_tooth_size(module)}, {size.count} teeth, "
        f"pressure angle {size.pressure_angle:g}°, {shift}backlash {_length(size.backlash)}",
        loc="center",
    )


def _along_axis(axes: Any, teeth: Teeth, is_narrow: bool) -> None:
    """The tooth from the side, and below that its section on the datum cylinder."""
    size, module = teeth.dimensions, teeth.dimensions.module
    sleeve, half, wide = size.sleeve, size.hub_face_width / 2, size.sleeve_face_width / 2
    z = np.linspace(-half, half, 41)
    sections = [teeth.hub_section(float(plane)) for plane in z]
    tip, root = np.transpose(
        [
            at.carry(from_polar(np.array([at.profile.tip_circle, at.profile.root_circle]), 0.0))[:, 1]
            for at in sections
        ]
    )
    gap = max(0.9 * module, 0.14 * max(half, wide))  # room for a line of text
    top, bottom = sleeve.root_circle + 0.6 * module, root.min() - 0.6 * module
    axes.fill_between([-wide, wide], sleeve.tip_circle, top, facecolor=_SLEEVE, edgecolor=INK, linewidth=0.6)
    axes.plot([-wide, wide], [sleeve.root_circle] * 2, **_THIN)
    axes.fill_between(z, bottom, tip, facecolor=_HUB, edgecolor=INK, linewidth=0.9)
    axes.plot(z, root, **_THIN)
    axes.plot([-1.06 * max(half, wide), 1.06 * max(half, wide)], [size.pitch_radius] * 2, **_CENTRE_LINE)
    flank = np.array([section.flank(size.datum_radius)[0] for section in sections])
    middle = bottom - 1.8 * gap - flank.max()
    axes.fill_between(z, middle - flank, middle + flank, facecolor=_HUB, edgecolor=INK, linewidth=0.9)
    circle = f"Ø{_length(2 * size.datum_radius)}" if size.profile_shift else "the pitch circle"
    axes.text(0, middle, f"on {circle}", ha="center", va="center", color=GREY, fontsize=7)
    for reach, start, height in ((wide, top, top + 0.5 * gap), (half, bottom, bottom - 1.2 * gap)):
        axes.plot([-reach, -reach, np.nan, reach, reach], [start, height, np.nan, start, height], **_THIN)
        _dimension(axes, (-reach, height), (reach, height), _length(2 * reach))
    axes.update_datalim([(0, top + 1.6 * gap)])
    barrel = (teeth.radius_key or "").replace("_", " ")
    words = f"{barrel} {_length(teeth.barrel_radius)}" if barrel else ""
    axes.set_title(teeth.form.title() + ("\n" if is_narrow else ", " * bool(words)) + words, loc="center")


def _length(value: float, digits: int = 6) -> str:
    """Inches go to a ten-thousandth, as on a drawing."""
    return (
        shown_figure(value, "mm", digits) if shown_system() == "metric" else f"{shown_value(value, 'mm'):.4f}"
    )


def _tooth_size(module: float) -> str:
    if shown_system() == "metric":
        return f"module {module:g}"
    return f"diametral pitch {1 / shown_value(module, 'mm'):.5g}"


def _outline(profile: Profile) -> Array:
    """One pitch, from the middle of a gap to the middle of the next."""
    half = np.concatenate(
        [
            profile.tip(np.linspace(0, 1, 12)),
            profile.flank(np.linspace(profile.flank_top, profile.flank_foot, 20)),
            profile.root(np.linspace(0, profile.fillet_length + profile.land_length, 40)),
        ]
    )
    return np.concatenate([half[::-1] * [-1, 1], half])


def _dimension(axes: Any, start: Any, end: Any, words: str) -> None:
    arrow = {"arrowstyle": "<|-|>,head_width=0.13,head_length=0.55", "shrinkA": 0, "shrinkB": 0, **_THIN}
    axes.annotate("", start, end, arrowprops=arrow)
    middle = (np.asarray(start) + end) / 2
    axes.annotate(words, middle, (0, 1.5), textcoords="offset points", ha="center", va="bottom")


def _leader(axes: Any, words: str, point: Array, place: tuple[float, float]) -> None:
    on_right = place[0] > 0
    arrow = {"arrowstyle": "-|>,head_width=0.13,head_length=0.55", "shrinkB": 0, **_THIN}
    arrow["relpos"] = (0 if on_right else 1, 0.5)
    axes.annotate(words, point, place, ha="left" if on_right else "right", va="center", arrowprops=arrow)
