"""The check of a whole gearbox."""

from gearcoupling.machines.drives.loads import Method, check_loads
from gearcoupling.machines.drives.parts import deviation_line
from gearcoupling.machines.drives.records import least, least_life
from gearcoupling.machines.gearbox.case import Gearbox
from gearcoupling.machines.gearbox.clashes import clashes
from gearcoupling.machines.gearbox.result import GearboxCheck, Geometry
from gearcoupling.machines.gearbox.shafts import check_shaft
from gearcoupling.machines.gearbox.statics import balances
from gearcoupling.machines.gearbox.teeth import check_stage
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spur_pair.result import DriveRun
from gearcoupling.runtime.progress import Progress
from gearcoupling.strength.record import Line


def run(case: Gearbox, progress: Progress) -> DriveRun:
    from gearcoupling.machines.spur_pair.job import run_drive

    return run_drive(check(case), progress)


def check(case: Gearbox) -> GearboxCheck:
    always: list[Line] = [*clashes(case)]
    if wanted := case.gearing.ratio:
        tolerance = case.gearing.ratio_tolerance
        always.append(deviation_line(Lines("gearing"), "ratio", "i", case.ratio, wanted, tolerance))
    loads, lines = check_loads(case, Method(lambda *_: always, check_stage, balances, check_shaft))
    rated = [stage for load in loads for stage in load.stages]
    return GearboxCheck.of(
        case,
        lines,
        ratio=case.ratio,
        geometry=tuple(Geometry.of(stage.pair) for stage in case.stage),
        loads=loads,
        min_flank_safety=min(min(stage.flank_safety) for stage in rated),
        min_root_safety=min(min(stage.root_safety) for stage in rated),
        min_fatigue_safety=least(shaft.fatigue_safety for load in loads for shaft in load.shafts),
        min_bearing_life=least_life(loads),
    )
