"""The numbers of a NetCDF variable: unpacked, with NaN for its fill values, and apart from its valid range."""

from typing import Any

import numpy as np

from optimizer.gaussian import Array

_LIMITS = ("valid_min", "valid_max", "valid_range")


def floats(stored: Any) -> Array:
    """NaN where masked. Single precision is rounded, so that 2.3 stays 2.3."""
    values = np.ma.filled(np.ma.asarray(stored).astype(float), np.nan)
    return np.round(values, 5) if np.asarray(stored).dtype == np.float32 else values


def _unpacked(variable: Any, stored: Any) -> Array:
    stored = np.asarray(stored)
    if str(getattr(variable, "_Unsigned", "")).lower() == "true" and stored.dtype.kind == "i":
        stored = stored.astype(f"u{stored.dtype.itemsize}")
    return floats(stored * getattr(variable, "scale_factor", 1) + getattr(variable, "add_offset", 0))


def _numbers_in(variable: Any, name: str) -> Any:
    """An attribute's numbers, which some files write as text."""
    given = getattr(variable, name, ())
    if not isinstance(given, str):
        return np.ravel(given)
    try:
        return np.array(given.replace(",", " ").split(), dtype=float)
    except ValueError:
        return np.zeros(0)


def numbers_at(variable: Any, place: Any) -> Array:
    """With those outside the valid range, which the library would mask as if they were gaps."""
    if not any(name in variable.ncattrs() for name in _LIMITS):
        return floats(variable[place])
    from netCDF4 import default_fillvals

    variable.set_auto_maskandscale(False)
    stored = np.asarray(variable[place])
    fill = getattr(variable, "_FillValue", default_fillvals[stored.dtype.str[1:]])
    gaps = (stored == np.asarray(fill).astype(stored.dtype)) | np.isin(stored, _numbers_in(variable, "missing_value"))
    return np.where(gaps, np.nan, _unpacked(variable, stored))


def outside_valid_range(variable: Any, values: Array) -> Any:
    """Which of its unpacked values are. Limits are packed too, unless they are fractional numbers on whole ones."""
    stated = _numbers_in(variable, "valid_range")
    limits = (stated[:1], stated[1:]) if stated.size == 2 else [_numbers_in(variable, name) for name in _LIMITS[:2]]
    outside = np.zeros(values.size, dtype=bool)
    for limit, is_beyond in zip(limits, (np.less, np.greater), strict=True):
        if limit.size:
            is_packed = limit.dtype.kind in "iu" or np.dtype(variable.dtype).kind == "f"
            is_packed |= abs(limit[0]) > 1000  # beyond any height, period or direction
            outside |= is_beyond(
                values.round(5), (_unpacked(variable, limit) if is_packed else floats(limit))[0].round(5)
            )
    return outside
