"""A coupling of two wound springs that mesh. docs/spring-coupling.md describes it."""

from pathlib import Path

from gearcoupling.machines.spring_coupling.case import SpringCoupling
from gearcoupling.machines.spring_coupling.checked import SpringCheck
from gearcoupling.machines.spring_coupling.job import check, run
from gearcoupling.machines.spring_coupling.solved import SpringRun
from gearcoupling.machines.system import System

SYSTEM = System(SpringCoupling, Path(__file__).with_name("example.toml"), check, SpringCheck, run, SpringRun)
