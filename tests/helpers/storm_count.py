"""A second implementation of sectors and a surge, which counts storms year by year and shares no code with the package.

It takes a sea area's tables with [levels], Gumbel heights in deep water, linear shoaling and the default factors.
"""

import numpy as np
from scipy import optimize, stats

G, WATER, CAPACITY, BERM, SLOPE = 9.81, 1025.0, 490e3, 10.0, 0.01


def gumbel(location, scale):
    return {"distribution": "gumbel", "location": location, "scale": scale}


def site(levels, waves, **tables):
    """With no scatter of the level in the buoyancy."""
    named = dict(zip(("seabed", "base", "crest", "high_water", "low_water"), levels, strict=False))
    return {"name": "site", "levels": named, "water": {"level_sd": 0}, "waves": {"at": "deep_water", **waves}, **tables}


def sectors(*rows, **keys):
    """Facing west; each row is a direction, a Gumbel's location and scale, and a period."""
    listed = [{"direction": own, "hs": gumbel(location, scale), "period": ts} for own, location, scale, ts in rows]
    return {"facing": 270, "sectors": listed, "angle_reduction": 15, **keys}


def random_site(seed):
    """By turns: sectors; sectors together; one direction on a surge; sectors on a surge; and those together."""
    rng = np.random.default_rng(seed)
    water, depth, hs = rng.uniform(0.5, 6), rng.uniform(8, 22), rng.uniform(3.5, 7)
    levels = (water - depth, water - depth * rng.uniform(0.65, 0.9), water + rng.uniform(4, 7), water)

    def row(direction):
        own, share = hs * rng.uniform(0.7, 1), rng.uniform(0.06, 0.17)
        return direction, own * (1 - 3.9 * share), own * share, rng.uniform(3.3, 4.3) * own**0.63

    count = 1 if seed % 5 == 2 else rng.integers(3, 13)
    directions = [0.0, *rng.choice(np.delete(np.arange(-180, 180, 22.5), 8), count - 1, replace=False).tolist()]
    waves = sectors(*(row((270 + turn) % 360) for turn in directions), facing=270 + rng.uniform(-20, 20))
    waves |= {"sectors_together": True} if seed % 5 in (1, 4) else {}
    tide = {"distribution": "normal", "mean": water - 0.4, "sd": rng.uniform(0.05, 0.5)}
    surge = {"tide": tide, "height": gumbel(0.4, rng.uniform(0.1, 0.35)), "correlation": rng.uniform(0, 0.9)}
    return site(levels, waves, **({"surge": surge} if seed % 5 > 1 else {}))


def _from_score(table, score):
    return table["location"] - table["scale"] * np.log(-stats.norm.logcdf(score))


def _wave_number(period, depth):
    shallow = (2 * np.pi / period) ** 2 * depth / G
    kh = np.maximum(shallow, np.sqrt(shallow))
    for _ in range(5):
        kh -= (kh * np.tanh(kh) - shallow) / (np.tanh(kh) + kh / np.cosh(np.minimum(kh, 50)) ** 2)
    return kh / depth


def loads(offshore, period, angle, water, levels):
    """F_H, F_V/B and M_H of the highest wave, by Goda."""
    h, base, hc = water - levels["seabed"], water - levels["base"], levels["crest"] - water
    taken_at, l0 = np.maximum(h, offshore / 2), G * period**2 / (2 * np.pi)
    k, steep = _wave_number(period, taken_at), offshore / l0
    kh = np.minimum(k * taken_at, 50)
    shoaled = offshore / np.sqrt(np.tanh(kh) * (1 + 2 * kh / np.sinh(2 * kh)))
    low, top = steep**-0.38 * np.exp(20 * SLOPE**1.5) * offshore, steep**-0.29 * np.exp(2.4 * SLOPE)
    in_surf = np.minimum(0.028 * low + 0.52 * np.exp(4.2 * SLOPE) * taken_at, np.maximum(0.92, 0.32 * top) * offshore)
    hs = np.where(taken_at / l0 < 0.2, np.minimum(in_surf, shoaled), shoaled)
    in_surf = 0.052 * low + 0.63 * np.exp(3.8 * SLOPE) * (taken_at + 5 * hs * SLOPE)
    broken = np.minimum(in_surf, np.maximum(1.65, 0.53 * top) * offshore)
    height = np.where(taken_at / l0 < 0.2, np.minimum(broken, 1.8 * shoaled), 1.8 * shoaled)
    kh, hb, cos = np.minimum(k * h, 50), h + 5 * hs * SLOPE, np.cos(np.radians(angle))
    a1, a3 = 0.6 + 0.5 * (2 * kh / np.sinh(2 * kh)) ** 2, 1 - base / h * (1 - 1 / np.cosh(kh))
    a2 = np.minimum((hb - base) / (3 * hb) * (height / base) ** 2, 2 * base / height)
    x, y = BERM * k / (2 * np.pi) - 0.12, (h - base) / h - 0.6
    d11, d22 = 0.93 * x + 0.36 * y, -0.36 * x + 0.93 * y
    d1, d2 = np.minimum(np.where(d11 > 0, 15, 20) * d11, 50), np.where(d22 > 0, 3, 4.9) * d22
    impulsive = (
        np.minimum(height / base, 2) * np.where(d2 <= 0, np.cos(d2), np.cosh(d2.clip(0, 50)) ** -0.5) / np.cosh(d1)
    )
    head, eta = 0.5 * (1 + cos) * WATER * G * height, 0.75 * (1 + cos) * height
    p1, wet = (a1 + np.maximum(a2, impulsive) * cos**2) * head, np.minimum(eta, np.maximum(hc, 0))
    above, above_moment = p1 * (wet - wet**2 / (2 * eta)), p1 * (wet**2 / 2 - wet**3 / (3 * eta))
    moment = p1 * base**2 * (a3 / 2 + (1 - a3) / 3) + above * base + above_moment
    return p1 * (1 + a3) / 2 * base + above, 0.5 * a1 * a3 * head, moment


def in_front(sea):
    """Each sector within 90° of head-on, with its angle after the turn."""
    waves = sea["waves"]
    for sector in waves["sectors"]:
        angle = abs((sector["direction"] - waves["facing"] + 180) % 360 - 180)
        if angle <= 90:
            yield sector, max(angle - waves["angle_reduction"], 0)


def design_loads(sea, water=None):
    """By direction, in each sector's 50-year storm."""
    water, score = sea["levels"]["high_water"] if water is None else water, stats.norm.isf(0.02)
    return {
        sector["direction"]: loads(_from_score(sector["hs"], score), sector["period"], angle, water, sea["levels"])
        for sector, angle in in_front(sea)
    }


class Storms:
    """So many lives of so many years. With `design_storm`, each is the 50-year storm of the first sector."""

    def __init__(self, sea, lives, years=1, seed=0, design_storm=False):
        rng, levels, surge = np.random.default_rng(seed), sea["levels"], sea.get("surge")
        self.height, shape, self.storms = levels["crest"] - levels["base"], (years, lives), []
        self.on_force, self.on_uplift, self.on_weight = (
            rng.normal(mean, mean * cov, lives) for mean, cov in ((0.91, 0.19), (0.77, 0.2), (1.01, 0.02))
        )
        tide = surge["tide"] if surge else levels["high_water"]
        tide = rng.normal(tide["mean"], tide["sd"], shape) if isinstance(tide, dict) else tide
        scores = rng.standard_normal((2, *shape))
        for sector, angle in in_front(sea):
            score, own = scores if sea["waves"].get("sectors_together") else rng.standard_normal((2, *shape))
            score = np.full(shape, stats.norm.isf(0.02)) if design_storm else score
            offshore, water = np.maximum(_from_score(sector["hs"], score), 0.05), tide
            if surge:
                tied = surge["correlation"] * score + np.sqrt(1 - surge["correlation"] ** 2) * own
                water = tide + _from_score(surge["height"], tied)
            period = sector["period"] * (offshore / _from_score(sector["hs"], stats.norm.isf(0.02))) ** 0.63
            self.storms.append((water - levels["base"], *loads(offshore, period, angle, water, levels)))

    def chances(self, width, density, storms=None):
        """Of failure in each life, with the friction integrated in closed form."""
        needed = -np.inf
        for depth, force, uplift, tipping in storms or self.storms:
            submerged = G * width * (self.on_weight * density * self.height - WATER * depth)
            lift = self.on_uplift * uplift * width
            normal, moment = submerged - lift, submerged * width / 2 - 2 / 3 * lift * width - self.on_force * tipping
            arm = moment / normal
            pressure = np.where(arm <= width / 3, 2 * normal / (3 * arm), 4 * normal / width - 6 * moment / width**2)
            is_lost = (normal <= 0) | (arm <= 0) | (pressure > CAPACITY)
            needed = np.maximum(needed, np.where(is_lost, np.inf, self.on_force * force / normal).max(axis=0))
        return stats.norm.cdf(needed, 0.636, 0.0954)

    def beta(self, width, density=2000):
        return float(stats.norm.isf(self.chances(width, density).mean()))

    def shares(self, width, density=2000):
        alone = np.array([self.chances(width, density, [storm]).mean() for storm in self.storms])
        return alone / alone.sum()

    def width(self, beta, near, density=2000):
        return optimize.brentq(lambda width: self.beta(width, density) - beta, 0.9 * near, 1.1 * near, xtol=0.005)
