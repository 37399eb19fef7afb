"""The check of a whole conveyor drive."""

from gearcoupling.machines.conveyor_drive.case import ConveyorDrive
from gearcoupling.machines.conveyor_drive.result import ConveyorCheck, Geometry
from gearcoupling.machines.conveyor_drive.shafts import balances, check_shaft
from gearcoupling.machines.conveyor_drive.teeth import check_stage
from gearcoupling.machines.drives.flow import Turning
from gearcoupling.machines.drives.loads import Method, check_loads
from gearcoupling.machines.drives.parts import deviation_line
from gearcoupling.machines.drives.records import least_life
from gearcoupling.machines.drives.tables import Load
from gearcoupling.machines.lines import Lines
from gearcoupling.machines.spur_pair.result import DriveRun
from gearcoupling.runtime.progress import Progress
from gearcoupling.strength.record import NOT_IN_CASE, Line, Unchecked, stated


def run(case: ConveyorDrive, progress: Progress) -> DriveRun:
    from gearcoupling.machines.spur_pair.job import run_drive

    return run_drive(check(case), progress)


def check(case: ConveyorDrive) -> ConveyorCheck:
    loads, lines = check_loads(case, Method(_duty, check_stage, balances, check_shaft))
    rated = [shaft for load in loads for shaft in load.shafts]
    return ConveyorCheck.of(
        case,
        lines,
        ratio=case.ratio,
        geometry=tuple(map(Geometry.of, case.stage)),
        loads=loads,
        min_tooth_safety=min(stage.tooth_safety for load in loads for stage in load.stages),
        max_shaft_stress=max((shaft.max_stress for shaft in rated), default=None),
        max_key_pressure=max((pressure for shaft in rated for pressure in shaft.key_pressure), default=None),
        min_bearing_life=least_life(loads),
    )


def _duty(case: ConveyorDrive, load: Load, output: Turning) -> list[Line]:
    if not case.duty:
        return [Unchecked("duty", NOT_IN_CASE)]
    lines = Lines("duty", load.name)
    speed = deviation_line(lines, "speed", "n", output.speed, case.duty.speed, case.gearing.ratio_tolerance)
    given = stated("P_out", float(f"{output.power:.12g}"), "kW")
    return [speed, lines.judged("power needed", stated("P", case.duty.power, "kW"), given)]
