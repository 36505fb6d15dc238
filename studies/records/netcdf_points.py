"""Choosing one point of a NetCDF grid or list of stations, and reading that point alone."""

import contextlib
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError, WhichStation, shown
from studies.records.names import bare
from studies.records.netcdf_values import floats, numbers_at
from studies.records.options import ReadOptions
from studies.records.places import is_named, kilometres, listed, spelt
from studies.records.providers import names_for
from studies.records.series import MAX_ROWS, Labels
from studies.text.language import N_

_SLAB = 4096  # times in one read; the library keeps a record of every chunk that a read touches
_MOST_LEVELS = 64
_STATION_ATTRIBUTES = ("platform_code", "station_name", "site_name", "station", "station_id", "site_code")
_LARGEST_COORDINATE = 2**26


def attribute(holder: Any, name: str) -> str:
    """Of a variable or of the file; empty if it has none."""
    return str(holder.getncattr(name)).strip() if name in holder.ncattrs() else ""


@dataclass
class Point:
    """`index` is its place on each dimension of space. `positions` and `stations` have an entry for each time."""

    time: str
    index: dict[str, int] = field(default_factory=dict)
    positions: Array | None = None
    stations: Labels | None = None
    all_stations: list[str] = field(default_factory=list)
    grid: Array | None = None

    def refuse_land(self, value: Any, values: Array) -> None:
        """A point of a grid that never has a value is land. The nearest that has one is named."""
        if self.grid is None or self.positions is None or np.isfinite(values).any() or not values.size:
            return
        place = {name: slice(None) for name in self.index} | {self.time: values.size // 2}
        wet = np.isfinite(numbers_at(value, tuple(place.get(name, 0) for name in value.dimensions)))
        distances = np.where(wet, np.nan_to_num(kilometres(self.grid, self.positions[0]), nan=np.inf), np.inf)
        nearest = self.grid.reshape(-1, 2)[distances.argmin()]
        remedy = (
            N_("the nearest with values is --at {spelt}", spelt=spelt(nearest))
            if wet.any()
            else N_("no other seems to have any")
        )
        raise InputError(
            "the point {spelt} has no values, as on land; {remedy}", spelt=spelt(self.positions[0]), remedy=remedy
        )


def values_at(variable: Any, point: Point, levels: NDArray[np.intp] | None = None) -> tuple[Array, NDArray[np.intp]]:
    """Its series, and the level that each time was taken from.

    Levels are whatever other dimensions it has, such as a buoy's depths or ERA5's versions.
    At each time, only one may have a value.
    """
    others = [name for name in variable.dimensions if name not in point.index]
    sizes = dict(zip(variable.dimensions, variable.shape, strict=True))
    count, depth = sizes[point.time], math.prod(sizes[name] for name in others if name != point.time)
    several = N_(
        "{name} has several values for each time, along {names}",
        name=shown(variable.name),
        names=listed([*{*others} - {point.time}]),
    )
    if depth > _MOST_LEVELS:
        raise InputError("{several}; save one of them as its own file", several=several)
    values, taken = np.empty(count), np.zeros(count, dtype=np.intp)
    for start in range(0, count, _SLAB):
        times = slice(start, min(start + _SLAB, count))
        place: dict[str, int | slice] = {**point.index, point.time: times}
        slab = numbers_at(variable, tuple(place.get(name, slice(None)) for name in variable.dimensions))
        slab = np.moveaxis(slab, others.index(point.time), 0).reshape(-1, depth)
        if depth > 1 and levels is None and (np.fmax.reduce(slab, axis=1) > np.fmin.reduce(slab, axis=1)).mean() > 0.01:
            raise InputError("{several}; save one of them as its own file", several=several)
        taken[times] = np.isfinite(slab).argmax(axis=1) if levels is None else np.minimum(levels[times], depth - 1)
        values[times] = slab[np.arange(len(slab)), taken[times]]
    return values, taken


def _coordinate(dataset: Any, value: Any, role: str) -> Any:
    """The latitude or the longitude; that of the value's own dimensions, if there is one."""
    toward = "north" if role == "latitude" else "east"
    found = [
        variable
        for variable in dataset.variables.values()
        if bare(variable.name) in names_for(role) or bare(attribute(variable, "units")) == f"degrees{toward}"
    ]
    return max(found, key=lambda v: ({*v.dimensions} <= {*value.dimensions}, v.ndim > 0), default=None)


def _station_variable(dataset: Any) -> Any:
    variables = [*dataset.variables.values()]
    named = [v for name in names_for("station") for v in variables if bare(v.name) == name]
    marked = [v for v in variables if attribute(v, "cf_role") == "timeseries_id"]
    return min((*marked, *named), key=lambda v: np.dtype(v.dtype).kind in "iuf", default=None)


def _texts(variable: Any) -> list[str]:
    from netCDF4 import chartostring

    stored = np.ma.getdata(variable[...])
    stored = chartostring(stored) if stored.dtype == "S1" and stored.ndim else stored
    return [str(item).strip().removesuffix(".0") for item in np.ravel(stored)]


def _grid(latitude: Any, longitude: Any, space: list[str], value: Any) -> Array:
    """The position of every point, with the dimensions of space in the value's order."""
    shape = [value.shape[value.dimensions.index(name)] for name in space]
    if math.prod(shape) > MAX_ROWS:
        raise InputError(
            "its grid has more than the limit of {max_rows:,} points; download a smaller area", max_rows=MAX_ROWS
        )

    def spread(coordinate: Any) -> Array:
        own = [name for name in coordinate.dimensions if name in space]
        stored = floats(coordinate[tuple(slice(None) if name in own else 0 for name in coordinate.dimensions) or ...])
        ordered = stored.transpose([own.index(name) for name in space if name in own])
        return np.broadcast_to(
            ordered.reshape([n if name in own else 1 for name, n in zip(space, shape, strict=True)]), shape
        )

    return np.stack([spread(latitude), spread(longitude)], axis=-1)


def _nearest(positions: Array, names: list[str], options: ReadOptions) -> int:
    """Among a file's points."""
    if options.station and names:
        found = [place for place, name in enumerate(names) if is_named(name, options.station)]
        if len(found) != 1:
            raise WhichStation(N_("choose one --station from {names}", names=listed([*map(shown, names)])), names)
        return found[0]
    if options.at:
        return int(np.nan_to_num(kilometres(positions, options.at), nan=np.inf).argmin())
    if len(positions) > 1 and names:
        raise WhichStation(
            N_(
                "{count:,} stations ({names}); choose one with --station or --at",
                count=len(names),
                names=listed([*map(shown, names)]),
            ),
            names,
        )
    if len(positions) > 1:
        corners = N_(
            "from {spelt} to {furthest}",
            spelt=spelt(np.nanmin(positions, axis=0)),
            furthest=spelt(np.nanmax(positions, axis=0)),
        )
        raise InputError(
            "{count:,} positions, {corners}; choose one with --at LAT LON", count=len(positions), corners=corners
        )
    return 0


def _instances(dataset: Any, count: int, size: int) -> NDArray[np.intp]:
    """For each of `count` rows, which of `size` stations or positions it has. CF's ragged arrays say so themselves."""
    if size in (1, count):
        return np.arange(count) % size
    for variable in dataset.variables.values():
        if attribute(variable, "instance_dimension") and variable.size == count:
            return np.asarray(variable[:], dtype=np.intp)
        if attribute(variable, "sample_dimension") and variable.size == size and variable[:].sum() == count:
            return np.repeat(np.arange(size), variable[:])
    raise InputError(
        "its {size:,} stations or positions cannot be matched with its rows; save one as its own file", size=size
    )


def _stated_position(dataset: Any) -> list[float]:
    """From the file's own attributes; or nothing."""
    for names in (("latitude", "longitude"), ("geospatial_lat_min", "geospatial_lon_min")):
        with contextlib.suppress(ValueError):
            return [float(attribute(dataset, name)) for name in names]
    return []


def choose_point(dataset: Any, value: Any, time: Any, options: ReadOptions) -> Point:
    """Where the value has no dimension of space, rows carry their own places, and the choice is left for later."""
    point, count = Point(time.dimensions[0]), time.size
    latitude, longitude, station = (
        *(_coordinate(dataset, value, r) for r in ("latitude", "longitude")),
        _station_variable(dataset),
    )
    placed = [] if latitude is None or longitude is None else [latitude, longitude]
    holders = [*placed, *([] if station is None else [station])]
    if any(holder.size > _LARGEST_COORDINATE for holder in holders):
        raise InputError("its coordinates are too large; download a smaller area")
    space = [name for name in value.dimensions if name != point.time and any(name in v.dimensions for v in holders)]
    names = [] if station is None else _texts(station)
    if space:
        shape = [value.shape[value.dimensions.index(name)] for name in space]
        point.grid = _grid(latitude, longitude, space, value) if placed else None
        positions = np.full((math.prod(shape), 2), np.nan) if point.grid is None else point.grid.reshape(-1, 2)
        point.all_stations = names if len(names) == len(positions) else []
        place = _nearest(positions, point.all_stations, options)
        point.index = dict(zip(space, map(int, np.unravel_index(place, shape)), strict=True))
        point.positions = np.tile(positions[place], (count, 1))
        point.stations = Labels(np.zeros(count, dtype=np.intp), [names[place]]) if point.all_stations else None
        return point
    if placed:
        positions = np.column_stack([floats(coordinate[...]).ravel() for coordinate in placed])
        if "time" in "".join(latitude.dimensions).lower() and point.time not in latitude.dimensions:
            positions = np.nanmedian(positions, axis=0)[None]  # a buoy's fixes, on a clock of their own
        point.positions = positions[_instances(dataset, count, len(positions))]
    elif stated := _stated_position(dataset):
        point.positions = np.tile(stated, (count, 1))
    if names := names or [*filter(None, (attribute(dataset, name) for name in _STATION_ATTRIBUTES))][:1]:
        distinct, codes = np.unique(names, return_inverse=True)
        point.stations = Labels(codes[_instances(dataset, count, len(names))], distinct.tolist())
    return point
