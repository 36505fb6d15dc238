"""What a reader must be told about a sea area's wall and its ground."""

from collections.abc import Iterator, Mapping

import numpy as np

from limitstates.goda import PLAIN
from studies.seas.basis import Entry
from studies.seas.mound import Mound
from studies.seas.site import Site
from studies.seas.uses import MOUND
from studies.seas.wording import unusual_value, valued
from studies.text.remarks import Remark, remark

USUAL_UNIT_WEIGHT = (3e3, 12e3)

_TYPICAL_STRESS = 200e3  # Pa, at which layers' strengths are compared
_MUCH_WEAKER = 0.5
_NEAR_THE_TOP = 5.0  # m into a layer
_OFTEN_NEGATIVE = 1e-4


def wall_remarks(site: Site) -> Iterator[Remark]:
    """On one that is not plain."""
    if site.wall == PLAIN:
        return
    if site.wall.covered:
        yield remark("wall_covered")
    else:
        first, second, third = site.wall.lambdas
        yield remark("wall_own", first=first, second=second, third=third)
    if site.load_source == "forces" and site.sea.forces and site.sea.forces.fitted_for is None:
        yield remark("forces_for_this_wall")


def _soft_layers(mound: Mound) -> Iterator[Remark]:
    """Layers are compared where they meet. One whose strength grows fast is soft at its own top."""
    strengths, gains = mound.strengths({}, 1), np.array(mound.gains[1:])
    at_top = (strengths.cohesion + _TYPICAL_STRESS * strengths.tan_friction)[1:, 0]
    thickness = np.append(np.diff(mound.ground.tops[1:]), _NEAR_THE_TOP)
    at_bottom = at_top + gains * thickness
    soft = at_top < _MUCH_WEAKER * (at_top + gains * np.minimum(thickness, _NEAR_THE_TOP))
    soft[1:] |= at_top[1:] < _MUCH_WEAKER * at_bottom[:-1]
    if at_top.size > 1 and mound.ground.thickness:
        soft[0] |= at_bottom[0] < _MUCH_WEAKER * at_top[1]
    for index in np.flatnonzero(soft):
        yield remark("soft_layer", number=int(index) + 1)


def ground_remarks(site: Site, basis: Mapping[str, Entry]) -> Iterator[Remark]:
    """On the mound and the subsoil."""
    mound, table = site.mound, site.sea.mound
    if mound is None or table is None:
        return
    yield remark("mound_method")
    yield from [] if table.subsoil else [remark("no_subsoil")]
    yield from [] if mound.ground.thickness else [remark("no_mound")]
    yield from _soft_layers(mound)
    for layer in table.subsoil:
        yield from unusual_value("mound.subsoil", layer.submerged_unit_weight, USUAL_UNIT_WEIGHT, "N/m³")
    assumed = [e for key, e in basis.items() if key in MOUND and e.origin == "default" and e.used and e.value]
    if named := [valued(entry.input, entry.value) for entry in assumed if not isinstance(entry.value, str)]:
        yield remark("mound_assumed", inputs=[entry.input for entry in assumed], assumed=named)
    for name, variable in mound.random.items():
        if (chance := float(variable.cdf(0.0))) > _OFTEN_NEGATIVE:
            yield remark("strength_negative", strength=name.replace("_", " "), chance=chance)
