"""Random grounds under a caisson, each as a site and as slip_oracle.py takes it."""

from dataclasses import dataclass

import numpy as np

from limitstates.goda import Loads
from oracle import G
from slip_oracle import Embankment
from studies.seas.schema import Sea
from studies.seas.site import Site

BASE_DEPTH, FREEBOARD, DENSITY = 15.0, 4.5, 2000.0


def _layer(rng):
    """Sand, clay, growing clay, clay with a gain alone, or a mixed soil."""
    soils = [
        (0, rng.uniform(28, 42), 0),
        (rng.uniform(30, 150), 0, 0),
        (rng.uniform(10, 60), 0, rng.uniform(1, 4)),
        (0, 0, rng.uniform(2, 5)),
        (rng.uniform(5, 40), rng.uniform(10, 30), 0),
    ]
    cohesion, angle, gain = soils[rng.choice(5, p=[0.25, 0.25, 0.25, 0.1, 0.15])]
    return rng.uniform(1, 12), cohesion, angle, rng.uniform(5, 10), gain


def _table(thickness, cohesion, angle, weight, gain):
    strengths = {"cohesion": 1e3 * cohesion, "friction_angle": angle, "cohesion_gain": 1e3 * gain}
    return {"thickness": thickness, "submerged_unit_weight": 1e3 * weight, **strengths}


@dataclass
class RandomGround:
    """In kN and m, but for the `loads`."""

    layers: list
    rear_berm: float
    sea_berm: float
    raised: float
    cot: float
    width: float
    loads: Loads

    @classmethod
    def of(cls, seed):
        """Every fifth has no mound, every fourth no rear berm, and every seventh no seaward one."""
        rng = np.random.default_rng(seed)
        mound = (rng.uniform(1.5, 10) if seed % 5 else 0.0, 20, 35, 10, 0)
        layers = [mound, *(_layer(rng) for _ in range(rng.integers(1, 4)))]
        rear, sea = rng.uniform(3, 15) * bool(seed % 4), rng.uniform(4, 15) * bool(seed % 7)
        raised, cot, width = rng.uniform(0.5, 2) * (seed % 3 == 0), rng.uniform(1.3, 3), rng.uniform(16, 34)
        force = rng.uniform(25e3, 70e3) * width
        return cls(layers, rear, sea, raised, cot, width, Loads(force, rng.uniform(10e3, 30e3), 9 * force))

    @property
    def site(self) -> Site:
        subsoil = [_table(*layer) for layer in self.layers[1:]]
        del subsoil[-1]["thickness"]
        section = {"depth": BASE_DEPTH + self.layers[0][0], "base_depth": BASE_DEPTH, "freeboard": FREEBOARD}
        section |= {"berm_depth": BASE_DEPTH - self.raised, "berm_width": self.sea_berm}
        mound = {"rear_berm_width": self.rear_berm, "cot_slope": self.cot, "subsoil": subsoil}
        return Sea(name="random", section=section, storm={"hs": 5.0, "ts": 11.0}, mound=mound).site

    def case(self, *, at_rest=False):
        return self.site, self.width, DENSITY, None if at_rest else self.loads

    def by_the_oracle(self):
        """The circular slip under the wave and at rest, and the plane slip."""
        width, loads = self.width, self.loads
        weight = G * width * (DENSITY * (BASE_DEPTH + FREEBOARD) - 1025 * BASE_DEPTH)
        uplift = loads.uplift_per_width * width
        arm = (weight * width / 2 - uplift * width * 2 / 3 - loads.moment) / (weight - uplift)
        wave, rest = ((weight - uplift) / 1e3, 2 * arm, loads.horizontal / 1e3), (weight / 1e3, width, 0.0)
        harbour = Embankment((self.rear_berm, self.cot, self.layers), width, self.sea_berm, self.raised)
        sea = Embankment((self.sea_berm, self.cot, self.layers), width, self.rear_berm)
        plane = harbour.plane(wave) if self.layers[0][0] else None
        return harbour.circular(wave), min(harbour.circular(rest), sea.circular(rest)), plane
