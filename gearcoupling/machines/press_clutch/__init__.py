"""The air-operated plate clutch of a crank press. docs/press-clutch.md describes it."""

from pathlib import Path

from gearcoupling.machines.press_clutch.case import PressClutch
from gearcoupling.machines.press_clutch.checked import ClutchCheck
from gearcoupling.machines.press_clutch.job import check, run
from gearcoupling.machines.press_clutch.solved import ClutchRun
from gearcoupling.machines.system import System

SYSTEM = System(PressClutch, Path(__file__).with_name("example.toml"), check, ClutchCheck, run, ClutchRun)
