"""A second Bishop analysis, which shares no code with the package: equal slices, on a dense grid of circles.

A ground is (rear berm, cot, layers), each layer (thickness, c, φ, unit weight), the mound first; in kN and m.
"""

import numpy as np
from scipy import interpolate, stats

from oracle import G


class Sliced:
    """Circles through (strip, 0) with centres (x, y), cut into slices from there until they first reach the air."""

    def __init__(self, ground, strip, x, y, count=300):
        berm, cot, layers = ground
        thickness, c, phi, weight = np.transpose(layers)
        x, y = np.reshape(x, (-1, 1)), np.reshape(y, (-1, 1))
        radius, self.strip = np.hypot(strip - x, y), strip

        def depths(at):
            surface = np.clip((-berm - at) / cot, 0, thickness[0])
            return surface, np.sqrt(np.maximum(radius**2 - (at - x) ** 2, 0)) - y

        out = 2 * x - strip
        for _ in range(2):  # the first point in the air, and then more finely
            trial = strip + (out - strip) * np.linspace(0.003, 1.0001, count)
            out = np.take_along_axis(trial, np.greater_equal(*depths(trial)).argmax(axis=1)[:, None], 1)
        half = (np.arange(count // 2) + 0.5) / (count // 2)
        at = np.hstack([out * half, np.broadcast_to(strip * half, (len(x), half.size))])
        self.width = np.where(at > 0, strip, -out) / half.size
        surface, slip = depths(at)
        edges = np.append(0, np.cumsum(thickness))
        self.weight = sum(
            unit * np.maximum(np.minimum(slip, edges[i + 1]) - np.maximum(surface, edges[i]), 0)
            for i, unit in enumerate(weight)
        )
        self.layer = np.minimum(np.searchsorted(edges[1:], slip), len(layers) - 1)
        self.c, self.tan = c[self.layer], np.tan(np.radians(phi))[self.layer]
        self.sin, self.loaded, self.lever = (at - x) / radius, at > 0, (y / radius)[:, 0]
        self.cos = np.sqrt(1 - self.sin**2)

    def factors(self, normal, horizontal):
        pressure, factor = self.weight + self.loaded * normal / self.strip, np.ones((len(self.sin), 1))
        driving = (pressure * self.width * self.sin).sum(axis=1) + horizontal * self.lever
        for _ in range(40):
            m = self.cos + self.sin * self.tan / factor
            resisting = ((self.c + pressure * self.tan) * self.width / np.maximum(m, 0.05)).sum(axis=1)
            factor = (resisting / np.maximum(driving, 1e-9))[:, None]
        return np.where(m.min(axis=1) >= 0.2, factor[:, 0], np.inf)

    def failing_loads(self, inclinations, layer, cohesions):
        """The least N at Fs = 1, for each F_H/N and each cohesion of one layer."""
        m = self.cos + self.sin * self.tan
        over = self.width / np.maximum(m, 0.05)
        push, own = self.width * self.sin - self.tan * over, self.layer == layer
        reserve = (self.c * ~own * over - self.weight * push).sum(1)[:, None] + np.outer((own * over).sum(1), cohesions)
        load = ((self.loaded * push).sum(1) / self.strip)[:, None] + np.outer(self.lever, inclinations)
        usable = (load > 0) & (m.min(axis=1) >= 0.2)[:, None]
        return np.where(usable[:, :, None], reserve[:, None] / np.maximum(load, 1e-12)[:, :, None], np.inf).min(axis=0)


def many_circles(ground, strip, side=36, count=120):
    """By reach and depth, with depths just inside each layer's bottom too."""
    reach = np.geomspace(0.5001 * strip, 2.5 * (strip + ground[0] + ground[1] * ground[2][0][0]), side)[:, None]
    bottoms = np.cumsum([layer[0] for layer in ground[2][:-1]]) - 1e-6
    depth = np.hstack([reach * np.linspace(0.15, 0.95, side) ** 2, np.minimum(bottoms[bottoms > 0], 0.95 * reach)])
    return Sliced(ground, strip, strip - reach + 0 * depth, (reach**2 - depth**2) / (2 * depth), count)


def mound_beta(oracle, ground, width, density, layer, mean, cov, fineness=1):
    """Of the mound alone, for an `Oracle`'s loads and a lognormal cohesion in one layer."""
    submerged = oracle.weight_factor * oracle.weight(width, density) - oracle.rho_w * G * width * oracle.depth
    normal = submerged - oracle.fv * width
    strip = 2 * (submerged * width / 2 - 2 / 3 * oracle.fv * width**2 - oracle.mh) / normal
    strips, inclinations, scores = (
        np.geomspace(width / 18, 1.1 * width, 16 * fineness),
        np.linspace(0, 1, 41),
        np.linspace(-6, 6, 25),
    )
    cohesions = mean / np.hypot(1, cov) * np.exp(np.sqrt(np.log1p(cov**2)) * scores)
    table = np.array(
        [
            many_circles(ground, b, 44 * fineness, 80 * fineness).failing_loads(inclinations, layer, cohesions)
            for b in strips
        ]
    )
    lookup = interpolate.RegularGridInterpolator((np.log(strips), inclinations), np.log(np.clip(table, 1, 1e6)))
    place = np.log(np.clip(strip, strips[0], strips[-1])), np.clip(oracle.fh / normal, 0, 1)
    spare = lookup(np.transpose(place)) - np.log(np.maximum(normal, 1) / 1e3)[:, None]
    weaker = np.clip((spare <= 0).sum(axis=1), 1, scores.size - 1)[:, None]
    under, over = (np.take_along_axis(spare, at, 1)[:, 0] for at in (weaker - 1, weaker))
    score = scores[weaker[:, 0] - 1] + 0.5 * np.clip(-under / np.maximum(over - under, 1e-12), -9, 9)
    chance = np.where((normal <= 0) | (strip <= strips[0]), 1, stats.norm.cdf(score))
    return float(stats.norm.isf(oracle.weights @ chance))
