"""For one module, tooth count and pair of walls: the most barrelled tooth that is strong enough."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from gearcoupling.analytic.hertz import line_contact, tooth_force
from gearcoupling.analytic.tooth import ToothFormulas
from gearcoupling.analytic.uneven import accuracy_of, face_needed
from gearcoupling.designing.duty import Duty
from gearcoupling.designing.estimate import Allowance, Usage, estimate
from gearcoupling.designing.walls import Walls
from gearcoupling.formulas.fit import overreach
from gearcoupling.geometry.defaults import complete
from gearcoupling.geometry.dimensions import Dimensions
from gearcoupling.geometry.forms import RADIUS_KEYS, teeth_of
from gearcoupling.geometry.forms.straight import StraightTeeth
from gearcoupling.geometry.limits import is_possible
from gearcoupling.geometry.teeth import Teeth
from gearcoupling.geometry.tilt import backlash_needed, tip_rise

# Proportions that keep a design ordinary. Multiples of the module unless they say otherwise.
NARROWEST, WIDEST = 5, 20
NARROWEST_PER_DIAMETER, WIDEST_PER_DIAMETER = 0.4, 0.5  # the first lets few teeth be narrower
LEAST_BACKLASH = 0.025
BACKLASH_MARGIN = 1.2  # over what rigid teeth need, for the grease
USABLE_FACE = 0.8  # an aligned patch stays off the outer tenth of each end
RADIUS_STEP = 1.07
PATIENCE = 4  # steps of the radius that bring no gain. Rounded widths make single steps uneven.


@dataclass(frozen=True)
class Obstacle:
    """Why some teeth will not do: a stress, and the limit that stops a flatter flank from curing it."""

    stress: str = ""
    limit: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.stress, self.limit)))


SHAPE, UNMAPPED = Obstacle(limit="tooth shape"), Obstacle(limit="validity map")


@dataclass(frozen=True)
class Proposal:
    size: Dimensions
    backlash_needed: float
    usage: Usage = field(compare=False)  # as estimated
    expected: Usage = field(compare=False)  # with the allowance
    binds: Obstacle = field(default=Obstacle(), compare=False)  # what rules out one tooth fewer

    @property
    def rank(self) -> tuple[float, float]:
        return self.size.sleeve_outer_diameter, self.size.hub_face_width


@dataclass(frozen=True)
class Blank:
    """Teeth whose radius, width and backlash are still to be chosen."""

    duty: Duty
    module: float
    count: int
    walls: Walls

    @cached_property
    def plain(self) -> Dimensions:
        return self._dimensions()

    def shaped(self, allowance: Allowance) -> Proposal | Obstacle:
        """A flatter flank has less pressure, but needs a wider face and more backlash, and shares worse."""
        if not is_possible(self.plain, [StraightTeeth.form]):
            return SHAPE
        duty, key = self.duty, f"hub_{RADIUS_KEYS[self.duty.form]}"
        widest = self.module * min(WIDEST, WIDEST_PER_DIAMETER * self.count)
        room, limit = min((duty.limits.max_width or math.inf, "max_width"), (widest, "face proportions"))
        least, obstacle, since = math.inf, Obstacle(), 0  # the best flank so far, and those tried after it
        hopeless = 0.0
        for radius in self._radii():
            if radius < hopeless:
                continue
            teeth = self._teeth({key: radius, "hub_face_width": room})
            pressure, width = self._by_hertz(teeth, allowance)
            if pressure <= 1 and width <= room:  # only then are the slower formulas worth asking
                model = self._model(teeth)
                width = max(width, *(face_needed(model, load.design_torque) for load in duty.loads))
            if (width := _rounded_up(width, 2)) > room:
                # The width is to blame only if a flatter flank was still helping.
                return obstacle if since else replace(obstacle, limit=limit)
            if pressure > 1:
                obstacle, hopeless = Obstacle("pressure"), radius * pressure
                continue
            share, outcome = self._tried({key: radius, "hub_face_width": width}, allowance)
            if isinstance(outcome, Proposal):
                return outcome
            if outcome.limit == "max_backlash":  # which a flatter flank only makes worse
                return replace(obstacle, limit=outcome.limit)
            least, obstacle, since = (share, outcome, 0) if share <= least else (least, obstacle, since + 1)
            # No stress falls faster than Hertz's, with the root of the radius.
            hopeless = radius * share**2
            if since == PATIENCE:
                break
        return obstacle

    def _by_hertz(self, teeth: Teeth, allowance: Allowance) -> tuple[float, float]:
        """The usage on the aligned pressure, and the least face that has room for the patch."""
        duty, size = self.duty, teeth.dimensions
        radius = teeth.crown().flank_radius or math.inf
        usage, half_width = 0.0, 0.0
        for load in duty.loads:
            force = tooth_force(size, load.design_torque, duty.case.teeth.engaged_fraction)
            contact = line_contact(force, size.band_height, radius, duty.case.contact_modulus)
            usage = max(usage, load.required_safety * contact.pressure / duty.case.allowable_pressure)
            half_width = max(half_width, contact.half_width)
        # A tilt ψ rolls the contact R·ψ along the face, furthest at the foot of the band, where R is largest.
        rolled = abs(float(teeth.flank_radius(size.sleeve.tip_circle))) * math.radians(duty.tilt)
        narrowest = self.module * min(NARROWEST, NARROWEST_PER_DIAMETER * self.count)
        width = max(2 * (rolled + half_width / USABLE_FACE), narrowest)
        return usage * allowance.correction.get("pressure", 1.0), width

    def _tried(self, shape: dict[str, float], allowance: Allowance) -> tuple[float, Proposal | Obstacle]:
        """The worst usage, and the teeth with their backlash if they are strong enough and can be made."""
        duty, teeth = self.duty, self._teeth(shape)
        share, stress = estimate(duty, self._model(teeth), allowance).worst
        if share > 1:
            return share, Obstacle(stress)
        size = self._dimensions(**shape)
        widest = teeth.crown().widest_face or math.inf
        if not is_possible(size, [duty.form]) or size.hub_face_width > widest:
            return 1.0, SHAPE
        needed, allowed = backlash_needed(teeth, duty.tilt), duty.limits.max_backlash or math.inf
        accuracy = accuracy_of(self._model(teeth))
        for_errors = accuracy.backlash_used(size.hub.pressure_angle) if accuracy else 0.0
        wanted = BACKLASH_MARGIN * needed + for_errors
        if wanted > allowed:
            return 1.0, Obstacle(limit="max_backlash")
        backlash = min(_rounded_up(max(wanted, LEAST_BACKLASH * self.module), 2), allowed)
        # The sleeve's root must clear the tilted tip.
        depth = math.ceil(100 * (size.hub_addendum + tip_rise(teeth, duty.tilt) / self.module)) / 100
        deeper = {"sleeve_dedendum": depth} if duty.tilt and depth > size.sleeve_dedendum else {}
        teeth = teeth_of(self._dimensions(**shape, **deeper, backlash=backlash), duty.form)
        if not is_possible(teeth.dimensions, [duty.form]) or any(overreach(teeth, duty.tilt)):
            return 1.0, SHAPE
        found = estimate(duty, self._model(teeth), allowance)
        if found.worst[0] > 1:
            return 1.0, Obstacle(found.worst[1])
        if not found.is_mapped:
            return 1.0, UNMAPPED
        return 1.0, Proposal(teeth.dimensions, needed, found.usage, found.expected)

    def _dimensions(self, **shape: float) -> Dimensions:
        stand_in = {"backlash": 0.0, "hub_face_width": NARROWEST * self.module}
        given = {"module": float(self.module), "count": self.count, **self.duty.fixed, **stand_in, **shape}
        return self.walls.on(self.duty, _completed(**given))

    def _teeth(self, shape: dict[str, float]) -> Teeth:
        """Quicker than `_dimensions`, as it keeps the profiles."""
        overhang = self.plain.sleeve_face_width / self.plain.hub_face_width
        values: dict = shape | {"sleeve_face_width": overhang * shape["hub_face_width"]}
        return teeth_of(replace(self.plain, **values), self.duty.form)

    def _model(self, teeth: Teeth) -> ToothFormulas:
        return replace(self.duty.formulas, teeth=teeth)

    def _radii(self) -> Iterator[float]:
        """Round numbers, from a strongly barrelled flank to one that is all but straight."""
        radius = 2 * NARROWEST * self.module
        while radius < 200 * self.plain.pitch_radius:
            yield (radius := _rounded_up(radius, 2))
            radius *= RADIUS_STEP


@lru_cache(maxsize=4096)
def _completed(**given: float) -> Dimensions:
    """Fitting the fillets is slow, and every rim and every round of the search asks for the same ones."""
    return complete(given)


def _rounded_up(value: float, digits: int) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{math.ceil(value / step - 1e-9) * step:.{digits}g}")
