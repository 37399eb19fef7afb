"""The walls that the search tries under the teeth, the thinnest first."""

from dataclasses import dataclass, replace

from gearcoupling.designing.duty import Duty
from gearcoupling.geometry.dimensions import Dimensions

# In modules from the datum circle. The thinnest sleeve has about the 3.5 under its root that ISO 6336-3
# asks of a rim that is not to count as thin.
SLEEVE_WALLS = (4.5, 5, 6, 7, 8.5, 10, 12)
HUB_WALLS = (0, 5, 6, 8, 12)  # the first leaves the default bore
SMALLEST_BORE = 0.2  # of the pitch diameter
LEAST_WALL = 2.5  # modules, under the root


@dataclass(frozen=True)
class Walls:
    """Places in the two lists. A held rim has no hoop stress to choose it by, and keeps its default."""

    hub: int = 0
    sleeve: int = 0

    def on(self, duty: Duty, size: Dimensions) -> Dimensions:
        diameter = 2 * size.datum_radius
        if duty.case.free_rims[1]:
            wall = max(SLEEVE_WALLS[self.sleeve], size.sleeve_dedendum + LEAST_WALL)
            size = replace(size, sleeve_outer_diameter=round(diameter + 2 * wall * size.module, 6))
        if self.hub:
            bore = max(diameter - 2 * HUB_WALLS[self.hub] * size.module, SMALLEST_BORE * diameter)
            size = replace(size, hub_bore_diameter=round(min(bore, size.hub_bore_diameter), 6))
        return size

    def thicker(self, duty: Duty, stress: str) -> "Walls | None":
        """With the next wall under the root whose stress this is, if that may help."""
        hub_is_open, sleeve_is_open = (
            duty.case.free_rims[0] and not duty.limits.bore_diameter,
            duty.case.free_rims[1],
        )
        if stress.startswith("hub root") and hub_is_open and self.hub + 1 < len(HUB_WALLS):
            return replace(self, hub=self.hub + 1)
        if stress.startswith("sleeve root") and sleeve_is_open and self.sleeve + 1 < len(SLEEVE_WALLS):
            return replace(self, sleeve=self.sleeve + 1)
        return None
