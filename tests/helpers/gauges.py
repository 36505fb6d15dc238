"""Invented gauge and wave records whose truth is known. Nothing here uses UTide or the package."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter
from scipy.special import ndtr

# Amplitudes in metres and lags in degrees, of a spring range of about 9 m.
WEST_COAST = {"M2": (2.85, 130), "S2": (1.14, 187), "K1": (0.39, 303), "O1": (0.29, 264), "N2": (0.52, 110)}
SURGE = (0.55, 0.2)  # Gumbel's location and scale
MEAN_LEVEL = 4.67  # the sum of the four main amplitudes, so that the zero is chart datum


def astronomical(times, constituents=WEST_COAST):
    """By Schureman's arguments and the usual series for the nodal factors, with a seasonal wave, highest in August."""
    days = (times - np.datetime64("2000-01-01T12:00")) / np.timedelta64(1, "D")
    moon, sun = 218.3165 + 13.17639648 * days, 280.4665 + 0.98564736 * days
    perigee, node, hour = 83.3532 + 0.11140353 * days, np.radians(125.0445 - 0.05295377 * days), 360 * days
    cos, sin, cos2, sin2 = np.cos(node), np.sin(node), np.cos(2 * node), np.sin(2 * node)
    lunar = 1.0004 - 0.0373 * cos, 2 * (hour - moon + sun) - 2.14 * sin
    terms = {
        "M2": lunar,
        "N2": (lunar[0], lunar[1] - moon + perigee),
        "S2": (1.0, 2 * hour),
        "K1": (1.006 + 0.115 * cos - 0.0088 * cos2, hour + sun - 90 - 8.86 * sin + 0.68 * sin2),
        "O1": (1.0089 + 0.1871 * cos - 0.0147 * cos2, hour - 2 * moon + sun + 90 + 10.8 * sin - 1.34 * sin2),
    }
    waves = (a * terms[name][0] * np.cos(np.radians(terms[name][1] - lag)) for name, (a, lag) in constituents.items())
    return sum(waves) + 0.18 * np.cos(np.radians(sun - 135))


@dataclass
class Gauge:
    """`levels` are at `times`. Each year has one storm, at `storms`, with its `surges` and `heights`."""

    times: np.ndarray
    levels: np.ndarray
    storms: np.ndarray
    surges: np.ndarray
    heights: np.ndarray

    def between(self, first, last):
        return (self.times >= np.datetime64(first)) & (self.times < np.datetime64(last))

    def files(self, kept=slice(None)):
        return [("gauge.csv", as_csv("time,sea level (m)", self.times[kept], self.levels[kept]))]

    def waves(self, hours_off=0, years_off=0):
        """Three-hourly, by a clock that is so far off."""
        times = np.arange(self.times[0], self.times[-1], np.timedelta64(3, "h"))
        heights = 1 + 0.3 * np.sin(np.arange(times.size) / 7) + bumps(times, self.storms, self.heights - 1, 12)
        offset = np.timedelta64(hours_off + 8766 * years_off, "h")
        return [("waves.csv", as_csv("time,Hs (m)", times + offset, heights))]


def as_csv(header, times, values):
    lines = map("{},{:.3f}".format, np.datetime_as_string(times, "m").tolist(), values.tolist())
    return "\n".join([header, *lines]).encode()


def bumps(times, storms, sizes, hours):
    """Flat-topped, so that a high water always meets the whole of a surge."""
    nearest = np.searchsorted(storms[:-1] + np.diff(storms) / 2, times)
    return sizes[nearest] * np.exp(-(((times - storms[nearest]) / np.timedelta64(hours, "h")) ** 6))


def invented_gauge(years, seed=0, *, step=60, correlation=0.7, trend=0.0, weather=0.03, constituents=WEST_COAST):
    """From 1990, with a reading every `step` minutes. The mean level reaches MEAN_LEVEL at the end."""
    rng = np.random.default_rng(seed)
    times = np.arange("1990", str(1990 + years), step, dtype="datetime64[m]")
    starts = np.arange("1990", str(1990 + years), dtype="datetime64[Y]").astype("datetime64[m]")
    storms = starts + rng.integers(160 * 1440, 265 * 1440, years)
    scores = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], years)
    reduced = -np.log(-np.log(ndtr(scores)))
    surges, heights = SURGE[0] + SURGE[1] * reduced[:, 0], 5 + 0.8 * reduced[:, 1]
    memory = np.exp(-step / 2880)
    noise = lfilter([weather * np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(times.size))
    noise *= 1 - bumps(times, storms, np.ones(years), 30)  # so that a storm's surge is just what was drawn
    rise = trend * (times - times[-1]) / np.timedelta64(8766, "h")
    levels = MEAN_LEVEL + rise + astronomical(times, constituents) + noise + bumps(times, storms, surges, 14)
    return Gauge(times, levels, storms, surges, heights)
