"""The analytical method for every form and load of a case."""

from gearcoupling.case import Case
from gearcoupling.case.ratings import with_unsolved_tilts
from gearcoupling.case.systems import require_coupling
from gearcoupling.formulas.fit import form_record, misfits
from gearcoupling.formulas.records import hertz_record, tooth_formulas
from gearcoupling.formulas.result import HertzResult
from gearcoupling.formulas.warnings import load_warnings, shape_warnings


def hertz(case: Case) -> HertzResult:
    """Estimate the contact pressure by Hertz, and the root stresses, at once. Writes nothing.

    Args:
        case: The coupling. Each of its forms is taken under each of its loads.

    Returns:
        Stresses in MPa, their safeties, and the verdict.

    Example:
        >>> round(gc.hertz(gc.example_case()).results[0].analytic.pressure, 1)
        344.3
    """
    require_coupling(case, "hertz")
    warnings, results, forms = list(case.warnings), [], []
    for form in case.hub.forms:
        model, tilt = tooth_formulas(case, form), case.teeth.misalignment
        forms.append(form_record(model.teeth, tilt))
        warnings += [*shape_warnings(model), *(f"{form}: {x.reason}" for x in misfits(model.teeth, tilt))]
        for load in case.loads:
            results.append(hertz_record(case, model, load))
            warnings += [f"{form}, {load.name}: {text}" for text in load_warnings(model, load.design_torque)]
    return HertzResult(case, tuple(dict.fromkeys(warnings)), with_unsolved_tilts(case, results), tuple(forms))
