"""A rectangular box afloat.

GM = B²/(12 draught) + draught/2 − KG − Σi ρ/mass      about its weaker axis; the last term is for liquid ballast

Toes lie under water. They lessen the draught, add nothing to the water plane, and lower the centre of buoyancy:

GM = (B²/12 + draught²/2 + e z)/(draught + e) − KG − Σi ρ/mass

where e is their volume over the box's plan area, and z the height of their centre.
"""

import math
from dataclasses import dataclass, replace

LEAST_GM = 0.05  # of the draught


@dataclass(frozen=True)
class Afloat:
    """`kg` is the height of the centre of gravity above the keel; `free_surface` is the ballast's Σi ρ, in kg·m."""

    width: float
    length: float
    mass: float
    kg: float
    water_density: float
    free_surface: float = 0.0
    toe_volume: float = 0.0
    toe_centre: float = 0.0

    @property
    def _mass_a_metre(self) -> float:
        return self.water_density * self.width * self.length

    @property
    def _plain_draught(self) -> float:
        """What a box of this mass would draw without toes."""
        return self.mass / self._mass_a_metre

    @property
    def _toe_lift(self) -> float:
        """The draught that the toes' buoyancy saves."""
        return self.toe_volume / (self.width * self.length)

    @property
    def draught(self) -> float:
        """In metres."""
        return self._plain_draught - self._toe_lift

    @property
    def gm(self) -> float:
        """The metacentric height, in metres."""
        beam = min(self.width, self.length)
        toes_share = self._toe_lift / self._plain_draught
        buoyancy_centre = (1 - toes_share) * self.draught / 2 + toes_share * self.toe_centre
        return beam * beam / (12 * self._plain_draught) + buoyancy_centre - self.kg - self.free_surface / self.mass

    def loaded(self, mass: float, height: float) -> "Afloat":
        """With a further mass whose centre is at this height."""
        return replace(self, mass=self.mass + mass, kg=(self.mass * self.kg + mass * height) / (self.mass + mass))

    def ballast_depth(self, mass_a_metre: float, floor: float) -> float:
        """The least depth of ballast on a floor at this height that gives `LEAST_GM`; infinite if none does.

        Displacement × (GM − LEAST_GM × draught) is a quadratic in that depth.
        """
        draught, sinking = self.draught, mass_a_metre / self._mass_a_metre
        constant = self._plain_draught * (self.gm - LEAST_GM * draught)
        if constant >= 0:
            return 0.0
        linear = sinking * ((1 - 2 * LEAST_GM) * draught - LEAST_GM * self._toe_lift - floor)
        square = sinking * ((0.5 - LEAST_GM) * sinking - 0.5)
        discriminant = linear * linear - 4 * square * constant
        if discriminant < 0 or linear + math.sqrt(discriminant) <= 0:
            return math.inf
        return -2 * constant / (linear + math.sqrt(discriminant))
