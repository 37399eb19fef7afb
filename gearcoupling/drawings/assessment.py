"""The strength of the coupling as it is drawn, and what its maker should know."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearcoupling.analytic import shafts
from gearcoupling.analytic.verdict import Objection, not_assessed, objections_of
from gearcoupling.assembly.bores import JOINTS
from gearcoupling.assembly.layout import given_seat
from gearcoupling.assembly.masses import grease_room
from gearcoupling.assembly.model import Assembly
from gearcoupling.assembly.rounding import up
from gearcoupling.assembly.seal import MOST_OFFSET
from gearcoupling.case import Case
from gearcoupling.case.ratings import unrated_root
from gearcoupling.drawings.parts_list import grease_volume
from gearcoupling.drawings.pdf import fonts_for
from gearcoupling.drawings.specification import accuracy_of
from gearcoupling.formulas.fit import form_record
from gearcoupling.geometry.dimensions import BodyName
from gearcoupling.quantities.numerals import safety_text
from gearcoupling.storage.text import printable
from gearcoupling.strength.job import check
from gearcoupling.strength.record import Check, allowable_shear, check_line, stated, torque_of
from gearcoupling.strength.result import CheckResult
from gearcoupling.strength.teeth import check_teeth

CASE_FILE = "drawn.toml"
LEAST_RATIO = 0.3  # of finite elements to a formula for the teeth: docs/validity.md has none lower
THIN_RIM = 1.2  # in tooth depths: ISO 6336-3 raises the root stress under a thinner one
# Proposals that carry the torque. They were chosen to meet the formulas, so meeting them proves little.
_LOAD_BEARING = (*JOINTS, "bolts", "bolts.tightening_torque", "shrink_fit.max_interference")


def strength_of(model: Assembly) -> CheckResult:
    """All that `check` finds for the drawn sizes, and the walls and the seal, which only the model knows."""
    found = check(model.case)
    return replace(found, checks=(*found.checks, *_walls(model), _seal(model)))


def objections(model: Assembly, strength: CheckResult) -> Iterator[Objection]:
    for key in (key for key in model.proposed if key in _LOAD_BEARING):
        what = key if "." in key else f"[{key}]"
        yield not_assessed(
            f"the drawn {what} is only a proposal: review it in {CASE_FILE}, and draw that file"
        )
    left_to_run = [line for line in strength.checks if _is_for_run(line)]
    if left_to_run:
        worst = min(left_to_run, key=lambda line: (line.safety or math.inf) / line.required_safety)
        yield not_assessed(
            f"formulas cannot pass the teeth, so judge them by `run`: their least safety is "
            f"{safety_text(worst.safety)} ({worst.place}), where {worst.required_safety:g} is required"
        )
    yield from objections_of(
        replace(strength, checks=tuple(x for x in strength.checks if x not in left_to_run))
    )
    yield from _thin_rim(model)
    yield from _pitch_errors(model)
    if all(line.passed for line in strength.checks if line.part == "teeth"):
        yield from _within_tolerances(model)


def _is_for_run(line: Check) -> bool:
    """`design` finds teeth that pass by finite elements, and that the formulas would fail."""
    is_stress = line.part == "teeth" and line.unit == "MPa" and line.safety is not None
    return is_stress and not line.passed and (line.safety or 0.0) >= LEAST_RATIO * line.required_safety


def _thin_rim(model: Assembly) -> Iterator[Objection]:
    hub, bore = model.teeth.dimensions.hub, model.bore
    rim, depth = model.teeth.lowest_root() - bore.reach, hub.tip_circle - hub.root_circle
    if bore.grooves() and bore.reach > model.case.hub.bore_diameter / 2 and rim < THIN_RIM * depth:
        yield not_assessed(
            f"the grooves in the bore leave {rim:.3g} mm under the hub's teeth, "
            "whose strength is that on a whole rim"
        )


def _pitch_errors(model: Assembly) -> Iterator[Objection]:
    """Of a proposed grade. `check` judges the case's own."""
    size, accuracy = model.teeth.dimensions, accuracy_of(model)
    spare = size.backlash - form_record(model.teeth, math.degrees(model.tilt)).backlash_needed
    if not model.case.teeth.accuracy_grade and spare < (
        used := accuracy.backlash_used(size.hub.pressure_angle)
    ):
        yield not_assessed(
            f"pitch errors of the proposed grade {accuracy.grade} may take {used:.2g} mm of backlash, and "
            f"{spare:.2g} mm is spare: raise teeth.backlash, or give teeth.accuracy_grade"
        )


def _within_tolerances(model: Assembly) -> Iterator[Objection]:
    """The sheets allow teeth that the case does not have: of a proposed grade, or with a lower tip."""
    case, grade, lost = model.case, accuracy_of(model).grade, _band_lost(model)
    graded = case.with_values({"teeth.accuracy_grade": grade})
    if not case.teeth.accuracy_grade and not _teeth_pass(graded):
        yield not_assessed(
            f"formulas cannot pass the teeth with the pitch errors of the proposed grade {grade}: "
            "give teeth.accuracy_grade"
        )
    elif lost:
        # The pressure rises as the band shortens, or with the root of that under Hertz's patch.
        rise = (1 - lost) ** (-0.5 if model.teeth.is_barrelled else -1)
        safeties = {f"load.{load.name}.required_safety": rise * load.required_safety for load in case.loads}
        if not _teeth_pass(graded.with_values(safeties)):
            chamfer = up(-model.hub_tip.lower / 2 / case.teeth.module, 0.01)
            yield not_assessed(
                f"formulas cannot pass the pressure on a band that is {lost:.0%} shorter, as the lower limit "
                f"of the hub's tip leaves it: a hub.tip_chamfer of {chamfer:g} would allow for that"
            )


def _teeth_pass(case: Case) -> bool:
    return all(line.passed for line in check_teeth(case) if isinstance(line, Check))


def _band_lost(model: Assembly) -> float:
    """The share of its height, with the hub's tip at its lower limit."""
    size = model.teeth.dimensions
    return max(size.hub.flank_top - model.hub_tip.smallest / 2, 0.0) / size.band_height


def warnings_of(case: Case, model: Assembly, is_form_chosen: bool) -> Iterator[str]:
    if len(case.hub.forms) > 1 and not is_form_chosen:
        yield f"the {model.teeth.form} form is drawn: choose another of the case's with --form"
    if others := [name for name in JOINTS if getattr(case, name) and not getattr(model.case, name)]:
        tables = " or ".join(f"[{name}]" for name in others)
        yield f"the bore is drawn with its spline, and without {tables}: --set spline= leaves the spline out"
    if given_seat(case) is None:
        yield f"the case has no [shaft], so a bore of {model.bore.diameter.nominal:g} mm is proposed"
    if case.weld:
        yield "the spacer tube of [weld] is not drawn: the two sleeves are bolted to each other"
    if model.has_waist:
        yield f"the sleeve is turned down to {model.flange.waist:g} mm behind its flange, to clear the nuts"
    if model.plug_position - model.plug.diameter / 2 < model.flange.bolt_length - model.flange.thickness:
        yield "the sleeve is so short that a bolt must come out before the grease plug under it"
    if case.grease and not grease_volume(model)[1]:
        yield f"the case's grease is more than the {grease_room(model):.0f} ml of room, so less is proposed"
    if lost := _band_lost(model):
        yield f"at its lower limit the hub's tip takes {lost:.0%} off the band that the checks count on"
    if missing := fonts_for(printable(case.name))[1]:
        yield f"no installed font has {' '.join(sorted(missing))}, so the PDFs show boxes for them"


def _walls(model: Assembly) -> Iterator[Check]:
    """Each as a plain tube under the whole torque. The hub's begins outside any grooves in its bore."""
    case = model.case
    tubes: dict[BodyName, tuple[float, float]] = {
        "hub": (model.barrel, 2 * model.bore.reach),
        "sleeve": (model.flange.waist, model.cavity),
    }
    for body, diameters in tubes.items():
        strength, unknown = getattr(case, f"{body}_material").yield_strength, list(unrated_root(case, body))
        for load in case.loads:
            limit = None if unknown else allowable_shear(case, strength, load.peak)
            shear = shafts.tube_shear(torque_of(load), *diameters)
            yield check_line(body, "shear in the wall", load, shear, limit, objections=unknown)


def _seal(model: Assembly) -> Check:
    offset, most = stated("e", model.seal.offset, "mm"), stated("e_d", MOST_OFFSET * model.seal.cord, "mm")
    return check_line("seal", "offset of the tilted barrel", None, offset, most)
