"""From the tables as written to the tables of a finished case."""

from collections import Counter
from dataclasses import fields
from typing import Any

from gearcoupling.case.diameters import by_diameter, diameter_problems, with_factors
from gearcoupling.case.overrides import Data, default_load_name
from gearcoupling.case.pins import with_measured_backlash
from gearcoupling.case.reading.fields import to_name
from gearcoupling.case.reading.table import Reader, inner_tables
from gearcoupling.case.reading.written import shown
from gearcoupling.case.standard_profile import standard_values
from gearcoupling.case.tables import PLAIN_STEEL, Hub, Load, Sleeve, Toothing
from gearcoupling.errors import InputError
from gearcoupling.geometry.defaults import complete
from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.limits import Violation, violations
from gearcoupling.meshing.grading import PATCH

MOST_LOADS = 1000
DEFAULT_NAME = "Gear coupling"


def resolve(given: Data, reader: Reader) -> dict[str, Any]:
    """The fields of a case. They are whole only if the reader has found no problems."""
    data = reader.known(reader.root, given, "")
    case: dict[str, Any] = {}
    try:
        case["name"] = to_name(data.get("name", DEFAULT_NAME))
    except ValueError as error:
        reader.problems.append(f"name = {shown(data['name'])}: {error}")
    for key, model in inner_tables(reader.root).items():
        if key == "load":
            case[key] = read_loads(data.get(key), reader)
        elif key in data or reader.root.model_fields[key].is_required():
            case[key] = reader.read(model, data.get(key, {}), key)
    if case["material"]:
        case["material"] = case["material"].over(PLAIN_STEEL)
    if case["teeth"] and case["mesh"]:
        size = float(f"{PATCH * case['teeth'].module:.12g}")
        case["mesh"] = case["mesh"].with_defaults(size=size)
    if case["teeth"] and case["hub"] and case["sleeve"]:
        case |= _shaped(case["teeth"], case["hub"], case["sleeve"], reader)
    return case


def read_loads(data: Any, reader: Reader) -> tuple[Load, ...]:
    if not data or not isinstance(data, list):
        reader.problems.append("load: missing: add a [[load]] table with a torque")
        return ()
    if len(data) > MOST_LOADS:
        reader.problems.append(
            f"load: {len(data)} loads are more than the {MOST_LOADS} allowed: split the case"
        )
        return ()
    # An entry that is not a table has no name, and is reported below.
    named = [{"name": default_load_name(i), **x} if isinstance(x, dict) else x for i, x in enumerate(data)]
    names = [str(x["name"]).strip() if isinstance(x, dict) else str(i) for i, x in enumerate(named)]
    uses = Counter(name.casefold() for name in names)
    loads = []
    for index, (name, table) in enumerate(zip(names, named, strict=True)):
        repeated = uses[name.casefold()] > 1
        if repeated and name.casefold() in (earlier.casefold() for earlier in names[:index]):
            reader.problems.append(
                f"load.{index}.name = {shown(name)}: another load has this name: rename one"
            )
        loads.append(
            reader.read(Load, table, f"load.{name if 0 < len(name) < 40 and not repeated else index}")
        )
    return tuple(load for load in loads if load)


def dimension_values(teeth: Toothing, hub: Hub, sleeve: Sleeve) -> dict[str, Any]:
    """Those fields of `Dimensions` that the tables hold."""
    tables = {"teeth": teeth, "hub": hub, "sleeve": sleeve}
    places = {field.name: place_of(field.name) for field in fields(Dimensions)}
    values = {name: getattr(tables[table], key) for name, (table, key) in places.items()}
    return {name: value for name, value in values.items() if value is not None}


def place_of(field: str) -> tuple[str, str]:
    """The table and key of a field of `Dimensions`."""
    table, _, key = field.partition("_")
    return (table, key) if table in ("hub", "sleeve") else ("teeth", field)


def _shaped(teeth: Toothing, hub: Hub, sleeve: Sleeve, reader: Reader) -> dict[str, Any]:
    """The three tables, with their default dimensions and any backlash that follows from pins."""
    if problems := [*diameter_problems(teeth, hub), *diameter_problems(teeth, sleeve)]:
        reader.problems += problems
        return {}
    hub, sleeve = with_factors(teeth, hub), with_factors(teeth, sleeve)
    given, pin_problems = dimension_values(teeth, hub, sleeve), []
    if teeth.over_pins or teeth.between_pins:
        try:
            teeth = with_measured_backlash(teeth, complete(given | standard_values(teeth, given)))
        except InputError as error:
            pin_problems = error.problems
        given = dimension_values(teeth, hub, sleeve)
    standard = standard_values(teeth, given)
    written = {field for field in given if field != "profile_shift" or teeth.profile_shift}
    faults = violations(given | standard, hub.forms, written)
    sources = dict.fromkeys(standard, " (the standard's)") | dict.fromkeys(given, "")
    for fault in faults:
        source = sources.get(fault.field, " (the default)")
        reader.problems.append(_worded(by_diameter(fault, teeth, hub, sleeve), source))
    reader.problems += [] if faults else pin_problems  # no pin rests on teeth that cannot exist
    size = complete(given | standard)
    defaults: dict[str, dict[str, Any]] = {"teeth": {}, "hub": {}, "sleeve": {}}
    for field in fields(Dimensions):
        table, key = place_of(field.name)
        defaults[table][key] = getattr(size, field.name)
    return {
        "teeth": teeth,
        "hub": hub.with_defaults(**defaults["hub"]),
        "sleeve": sleeve.with_defaults(**defaults["sleeve"]),
    }


def _worded(violation: Violation, source: str) -> str:
    least, most = violation.least, violation.most
    if least is not None and most is not None:
        cure = f"it must be from {least:.12g} to {most:.12g}"
    elif least is not None:
        cure = f"it must be at least {least:.12g}"
    elif most is not None:
        cure = f"it must be at most {most:.12g}"
    else:
        cure = "no value of this key alone cures it: leave out the profile factors to get ones that fit"
    value = shown(violation.value) + source
    return f"{'.'.join(place_of(violation.field))} = {value}: {violation.fault}: {cure}"
