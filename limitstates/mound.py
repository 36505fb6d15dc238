"""Slip circles through a rubble mound and its subsoil, by the simplified Bishop method.

    Fs = Σ[(c w + (W' + q w) tan φ) / mα] / (Σ (W' + q w) sin α + F_H a/R),      mα = cos α + sin α tan φ / Fs

The origin is the caisson's harbour-side heel, with x to the sea and y upwards. N acts as q = N/strip on a strip from
the heel, and F_H at the mound's top, a below the centre. A circle starts at the strip's seaward end, and ends where it
first comes out on the harbour side. The sums are Gauss's, between the points where the soil or the surface changes.

A circle under the whole caisson starts further back: on the far berm, the far slope, or the sea bed beyond.

Reference: A. W. Bishop (1955), Géotechnique 5(1), 7-17.
"""

from dataclasses import dataclass, replace

import numpy as np

from limitstates import Array, Values

LEAST_M_ALPHA = 0.2  # under this a slice's normal force is not credible, and the circle is rejected

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(3)
_NEWTON_STEPS = 5
_SETTLING_ROUNDS, _SETTLED = 20, 1e-10  # of so many steps each, until one changes Fs by no more than this share
_LONG_ARC = (-0.5, 0.5)  # sin α at which a circle under the whole caisson is cut too: three nodes miss on a deep one
_SLIVER = 0.01  # of an arc: so short a stretch at its exit cannot reject it, as no ordinary slice would see it


@dataclass(frozen=True)
class Ground:
    """The mound's harbour side, and level layers: the mound itself, then the subsoil downwards.

    `tops` are the layers' depths under the mound's top, and `unit_weights` are submerged, in N/m³.
    """

    rear_berm_width: float
    cot_slope: float
    tops: tuple[float, ...]
    unit_weights: tuple[float, ...]

    @property
    def thickness(self) -> float:
        """Of the mound."""
        return self.tops[1]

    @property
    def toe(self) -> float:
        """The x at which its slope meets the sea bed."""
        return -self.rear_berm_width - self.cot_slope * self.thickness

    def surface_depth(self, x: Values) -> Array:
        """Under the mound's top."""
        return np.clip((-self.rear_berm_width - x) / self.cot_slope, 0.0, self.thickness)


@dataclass(frozen=True)
class FarSide:
    """The strip that carries N, and the mound behind it, for circles that pass under the whole caisson.

    The far berm runs from the base's edge at x = `base`, and may stand `raised` above the mound's top. What stands
    there has the mound's weight and no strength. The far slope is as steep as the near one.
    """

    strip: Array
    base: Array
    berm_width: float
    raised: float = 0.0

    def of_cases(self, cases: Array) -> "FarSide":
        """Some of them."""
        return FarSide(self.strip[cases], self.base[cases], self.berm_width, self.raised)

    def crest(self, ground: Ground) -> Array:
        """The x at which the far slope passes the level of the mound's top."""
        return self.base + self.berm_width + ground.cot_slope * self.raised

    def toe(self, ground: Ground) -> Array:
        """The x at which the far slope meets the sea bed."""
        return self.crest(ground) + ground.cot_slope * ground.thickness

    def surface_depth(self, ground: Ground, x: Array) -> Array:
        """Under the mound's top, beyond the base; and elsewhere 0."""
        return np.clip((x - self.crest(ground)) / ground.cot_slope, -self.raised, ground.thickness) * (x > self.base)


@dataclass(frozen=True)
class Strengths:
    """Cohesion in Pa and tan φ, with a row for each layer and a column for each case.

    The cohesion is that at a layer's top. It grows by any `cohesion_gain`, in Pa for each metre into the layer.
    """

    cohesion: Array
    tan_friction: Array
    cohesion_gain: Array | None = None

    def of_cases(self, cases: Array) -> "Strengths":
        """Those columns."""
        gain = None if self.cohesion_gain is None else self.cohesion_gain[:, cases]
        return Strengths(self.cohesion[:, cases], self.tan_friction[:, cases], gain)

    def cohesion_at(self, layer: Array, case: Array, into_layer: Values) -> Array:
        """So many metres under a layer's top."""
        if self.cohesion_gain is None:
            return self.cohesion[layer, case]
        return self.cohesion[layer, case] + self.cohesion_gain[layer, case] * into_layer


@dataclass(frozen=True)
class Circles:
    """Circles through the point (strip, 0), each with its centre at or above the mound's top.

    With a `FarSide`, that point lies behind the loaded strip, and may be in the water over the far slope.
    """

    strip: Array
    x: Array
    y: Array

    @property
    def radius(self) -> Array:
        """In metres."""
        return np.hypot(self.strip - self.x, self.y)

    def half_chord(self, depth: Values) -> Array:
        """From the centre's x to where a circle is this deep; zero if it never is."""
        return np.sqrt(np.maximum((self.strip - self.x) ** 2 - depth * (depth + 2 * self.y), 0.0))

    def exit(self, ground: Ground) -> Array:
        """The x at which each comes out: on the berm, on the slope, or on the sea bed."""
        berm, cot = ground.rear_berm_width, ground.cot_slope
        on_berm, beyond_crest = 2 * self.x - self.strip, berm + self.x
        linear, constant = cot * beyond_crest + self.y, beyond_crest**2 - (self.strip - self.x) ** 2
        drop = (np.sqrt(np.maximum(linear**2 - (cot * cot + 1) * constant, 0.0)) - linear) / (cot * cot + 1)
        lower = np.where(drop <= ground.thickness, -berm - cot * drop, self.x - self.half_chord(ground.thickness))
        return np.where(on_berm >= -berm, on_berm, lower)

    def entry(self, ground: Ground, far: FarSide | None) -> Array:
        """The x at which each goes into the ground. Seen from the far crest, that is an exit."""
        if far is None:
            return self.strip
        crest = far.crest(ground)
        mirrored = Circles(crest - (2 * self.x - self.strip), crest - self.x, self.y)
        return crest - mirrored.exit(replace(ground, rear_berm_width=0.0))


@dataclass(frozen=True)
class Slices:
    """The axes are a stretch's nodes, a circle's stretches, and the circles; a stretch has one soil and one load."""

    x: Array
    width: Array
    sin: Array
    cos: Array
    overburden: Array  # W'/w, Pa
    loaded: Array  # 1/strip under the strip, and elsewhere 0
    cohesion: Array
    tan_friction: Array
    counts: Array  # towards a rejection
    lever: Array  # a/R

    def m_alpha(self, factor: Values) -> Array:
        """At each node."""
        return self.cos + self.sin * (self.tan_friction / factor)

    def admits(self, m_alpha: Array) -> Array:
        """Whether each circle escapes rejection."""
        return np.logical_not((self.counts & (m_alpha < LEAST_M_ALPHA)).any(axis=(0, 1)))


def _stretch_ends(ground: Ground, circles: Circles, far: FarSide | None) -> Array:
    """From the exit to the entry: every x at which the load, the surface or the soil changes."""
    first, last = circles.exit(ground), circles.entry(ground, far)
    reaches = [circles.half_chord(top) for top in ground.tops[1:] if np.any(circles.radius - circles.y > top)]
    marks = [first, last, *(circles.x + side * reach for reach in reaches for side in (-1, 1))]
    marks += [np.full_like(first, x) for x in (0.0, -ground.rear_berm_width, ground.toe)]
    if far is not None:
        marks += [far.strip, far.base + far.berm_width, far.toe(ground)]
        marks += [far.base] if far.raised else []
        marks += [circles.x + share * circles.radius for share in _LONG_ARC]
    return np.sort(np.clip(marks, first, last), axis=0)


def slices(ground: Ground, strengths: Strengths, circles: Circles, far: FarSide | None = None) -> Slices:
    """For one circle in each case. Nodes are spaced in tan(α/2), which stays smooth where a circle is steep."""
    radius, ends = circles.radius, _stretch_ends(ground, circles, far)
    end_sin = np.clip((ends - circles.x) / radius, -1.0, 1.0)
    half_angle = end_sin / (1 + np.sqrt(1 - end_sin * end_sin))
    middle, half_span = (half_angle[1:] + half_angle[:-1]) / 2, (half_angle[1:] - half_angle[:-1]) / 2
    tangent = middle + half_span * _NODES[:, None, None]
    scale = 2 / (1 + tangent * tangent)
    sin, cos = tangent * scale, scale - 1
    x, depth = circles.x + radius * sin, radius * cos - circles.y

    tops, unit_weights = np.array(ground.tops), np.array(ground.unit_weights)
    layer, case = np.searchsorted(tops[1:], depth[1]), np.arange(radius.size)
    above_top = np.append(0.0, np.cumsum(np.diff(tops) * unit_weights[:-1])) - tops * unit_weights
    from_exit = (half_angle[1:] - half_angle[0]) / (half_angle[-1] - half_angle[0])
    surface, strip = ground.surface_depth(x), circles.strip
    if far is not None:
        surface, strip = surface + far.surface_depth(ground, x), far.strip
    return Slices(
        x=x,
        width=(radius * half_span * _NODE_WEIGHTS[:, None, None]) * (cos * scale),
        sin=sin,
        cos=cos,
        overburden=above_top[layer] + unit_weights[layer] * depth - unit_weights[0] * surface,
        loaded=((x[1] > 0) & (x[1] <= strip)) / strip,
        cohesion=strengths.cohesion_at(layer, case, depth - tops[layer]),
        tan_friction=strengths.tan_friction[layer, case],
        counts=(half_span > 1e-12) & (from_exit > _SLIVER),
        lever=circles.y / radius,
    )


def _total(terms: Array) -> Array:
    return terms.sum(axis=(0, 1))


def _sums(cut: Slices, normal: Values, horizontal: Values) -> tuple[Array, Array]:
    """Each slice's strength before its division by mα, and each circle's driving force."""
    pressure = cut.overburden + normal * cut.loaded
    driving = _total(pressure * cut.width * cut.sin) + horizontal * cut.lever
    return (cut.cohesion + pressure * cut.tan_friction) * cut.width, driving


def _iterated(cut: Slices, strength: Array, driving: Array, factor: Array) -> Array:
    """Fs, from a first guess."""
    for _ in range(_NEWTON_STEPS):  # on Fs/Σ(strength/mα), which is nearly a straight line
        m_alpha = np.maximum(cut.m_alpha(factor), LEAST_M_ALPHA)
        resisting, slope = _total(strength / m_alpha), _total(strength * cut.cos / m_alpha**2)
        step = (resisting / np.maximum(driving, 1e-9) - factor) * resisting / np.maximum(slope, 1e-300)
        factor = np.maximum(factor + step, factor / 10)
    return factor


def safety_factor(cut: Slices, normal: Values, horizontal: Values) -> Array:
    """Fs of each circle; infinite for one that is rejected, or that nothing drives."""
    strength, driving = _sums(cut, normal, horizontal)
    factor = _iterated(cut, strength, driving, np.ones_like(driving))
    return np.where((driving > 0) & cut.admits(cut.m_alpha(factor)), factor, np.inf)


def settled_factor(cut: Slices, normal: Values, horizontal: Values, factor: Array) -> Array:
    """A `safety_factor` iterated to its fixed point, which is slow to come where a sliver's mα is held at its least."""
    (strength, driving), is_finite = _sums(cut, normal, horizontal), np.isfinite(factor)
    factor = np.where(is_finite, factor, 1.0)
    for _ in range(_SETTLING_ROUNDS):
        factor, last = np.where(is_finite, _iterated(cut, strength, driving, factor), 1.0), factor
        if np.all(np.abs(factor - last) <= _SETTLED * factor):
            break
    return np.where(is_finite, factor, np.inf)


def strength_ratio(cut: Slices, normal: Values, horizontal: Values) -> Array:
    """The same quotient with Fs = 1 in mα. It needs no iteration, and is on the same side of 1 as Fs."""
    (strength, driving), m_alpha = _sums(cut, normal, horizontal), cut.m_alpha(1.0)
    ratio = _total(strength / np.maximum(m_alpha, LEAST_M_ALPHA)) / np.maximum(driving, 1e-9)
    return np.where((driving > 0) & cut.admits(m_alpha), ratio, np.inf)
