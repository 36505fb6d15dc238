"""Keeping to one station and one position, where the files have several."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from optimizer.gaussian import Array
from studies.errors import InputError, WhichStation, shown
from studies.records.options import ReadOptions
from studies.records.series import Mask, Series
from studies.text.language import N_, joined
from studies.text.remarks import Remark, remark

FARTHEST_KM = 60.0  # from the position asked for; a grid of half a degree has a point within 40

_SWING_KM = 8.0  # across the circle of a deep mooring
_STRAY_SHARE = 0.01
_MOST_LISTED = 12
_EARTH_RADIUS_KM = 6371.0


def kilometres(positions: Array, other: Sequence[float] | Array) -> Array:
    """Along the great circle, from each latitude and longitude on the last axis."""
    (north, east), (north_to, east_to) = np.moveaxis(np.radians(positions), -1, 0), np.radians(other)
    half = np.sin((north - north_to) / 2) ** 2 + np.cos(north) * np.cos(north_to) * np.sin((east - east_to) / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half, 1)))


def spelt(position: Iterable[float]) -> str:
    """As --at takes it."""
    return " ".join(f"{round(float(degrees), 4):.10g}" for degrees in position)


def listed(items: Sequence[str]) -> str:
    """The first few."""
    more = len(items) - _MOST_LISTED
    return joined(", ", items[:_MOST_LISTED]) + N_(" and {more:,} more", more=more) * (more > 0)


def is_named(label: str, wanted: Sequence[str]) -> bool:
    """In any case; a label of a code and a name answers to either."""
    code, _, name = label.casefold().partition(" ")
    return any(each.casefold() in (label.casefold(), *((code, name) if code.isdecimal() else ())) for each in wanted)


def _sources(parts: Sequence[Series]) -> str:
    return listed([part.source for part in parts])


def _distinct(names: Iterable[str]) -> list[str]:
    """In any case, each as it is first spelt."""
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(name.casefold(), name)
    return [*found.values()]


def _stations(parts: Sequence[Series]) -> list[str]:
    named = (part.labels[part.columns.stations[0]].among() for part in parts if part.columns.stations)
    return _distinct(name for names in named for name in names)


def _keep_stations(parts: Sequence[Series], wanted: Sequence[str], stations: Sequence[str]) -> None:
    labels = [part.labels[index] for part in parts for index in part.columns.stations]
    for name in wanted:
        if not any(is_named(text, [name]) for column in labels for text in column.texts):
            remedy = (
                N_("choose from {names}", names=listed([*map(shown, stations)]))
                if stations
                else N_("no station is named there")
            )
            raise WhichStation(
                N_(
                    "--station {name} is not in {sources}; {remedy}",
                    name=shown(name),
                    sources=_sources(parts),
                    remedy=remedy,
                ),
                stations,
            )
    for part in (part for part in parts if part.columns.stations):
        hits = [part.labels[index].where(lambda text: is_named(text, wanted)) for index in part.columns.stations]
        rows = np.any(hits, axis=0)
        unnamed = ~rows & part.labels[part.columns.stations[0]].where("".__eq__)
        if unnamed.any():
            part.remarks.append(remark("rows_without_station", file=part.source, count=int(unnamed.sum())))
        part.drop(unnamed, "no_station")
        part.drop(~rows[~unnamed], "other_place")


def _positions(part: Series) -> Array:
    """NaN where it is not known. A receiver without a fix reports 0, 0."""
    if not part.columns.position:
        return np.full((part.minutes.size, 2), np.nan)
    found = np.column_stack([part.numbers[index] for index in part.columns.position])
    north, east = found.T
    found[~((np.abs(north) <= 90) & (np.abs(east) <= 360) & ((north != 0) | (east != 0)))] = np.nan
    return found


def _are_simultaneous(minutes: NDArray[np.int64], spots: NDArray[np.intp]) -> bool:
    """Whether times often come at more than one position, as a hindcast's do and one buoy's cannot."""
    order = np.lexsort((spots, minutes))
    shared = (np.diff(minutes[order]) == 0) & (np.diff(spots[order]) != 0)
    return bool(shared.sum() > _STRAY_SHARE * minutes.size)


def _grouped(positions: Array, minutes: NDArray[np.int64]) -> tuple[NDArray[np.intp], Array, bool]:
    """Each row's place; each place's position, the commonest first; and whether they share their times."""
    if (positions == positions[0]).all():
        return np.zeros(len(positions), dtype=np.intp), positions[:1], False
    steps = np.round(positions % 360 * 1e4).astype(np.int64) @ np.array([2**22, 1])
    _, firsts, spots, counts = np.unique(steps, return_index=True, return_inverse=True, return_counts=True)
    order, simultaneous = np.argsort(-counts, kind="stable"), _are_simultaneous(minutes, spots)
    spots, distinct = np.argsort(order)[spots], positions[firsts[order]]
    if simultaneous and counts.mean() >= 2:
        return spots, distinct, True
    places = np.full(len(distinct), -1)
    centres: list[Array] = []
    while (left := np.flatnonzero(places < 0)).size:
        near = left[kilometres(distinct[left], distinct[left[0]]) <= _SWING_KM]
        if len(centres) == 200:  # a ship's track; its far end needs no sorting
            near = left
        places[near] = len(centres)
        centres.append(distinct[left[0]])
    return places[spots], np.array(centres), simultaneous and len(centres) > 1


def _rows_at_one_position(
    parts: Sequence[Series], options: ReadOptions, remarks: list[Remark]
) -> tuple[Mask, Mask, list[float] | None]:
    """Over all the parts together; then the few rows that stray from every position; and that position, if given."""
    known = np.zeros(sum(part.minutes.size for part in parts), dtype=bool)
    if any(part.columns.position for part in parts):
        positions = np.concatenate([*map(_positions, parts)])
        known = np.isfinite(positions[:, 0])
    if not known.any():
        if options.at:
            raise InputError(
                "--at cannot choose in {sources}, where no position is given; leave it out", sources=_sources(parts)
            )
        return ~known, known, None
    places, centres, simultaneous = _grouped(positions[known], np.concatenate([p.minutes for p in parts])[known])
    counts = np.bincount(places)
    settled = np.flatnonzero((counts >= _STRAY_SHARE * counts.max()) | simultaneous)
    choices = listed([spelt(centres[place]) for place in settled])
    chosen = settled
    if options.at:
        distances = kilometres(centres, options.at)
        chosen = settled[[distances[settled].argmin()]]
        if (distance := float(distances[chosen[0]])) > FARTHEST_KM:
            raise InputError(
                "--at {spelt} is {distance:,.0f} km from the nearest position, and the limit is "
                "{farthest_km:g}; give the latitude and the longitude of one of {choices}",
                spelt=spelt(options.at),
                distance=distance,
                farthest_km=FARTHEST_KM,
                choices=choices,
            )
        remarks.append(remark("position_chosen", position=spelt(centres[chosen[0]]), distance=distance))
    elif settled.size > 1 and (not options.station or (simultaneous and len(options.station) == 1)):
        raise InputError(
            "{sources}: {size:,} positions ({choices}) would be merged; choose one with --at LAT LON",
            sources=_sources(parts),
            size=settled.size,
            choices=choices,
        )
    elif settled.size > 1:
        remarks.append(remark("station_moved", positions=choices))
    if strays := int(counts.sum() - counts[settled].sum()):
        remarks.append(remark("rows_off_position", count=strays, distance=_SWING_KM))
    rows = np.full(known.size, chosen.size == settled.size)
    rows[known] = np.isin(places, chosen)
    stray = np.zeros_like(known)
    stray[known] = ~np.isin(places, settled)
    return rows, stray, centres[chosen[0]].round(4).tolist()


def keep_one_place(
    parts: Sequence[Series], options: ReadOptions, remarks: list[Remark]
) -> tuple[list[str], list[float] | None]:
    """Leaves the parts with its rows alone. Gives all the stations that they named, and the position that was kept."""
    stations = _distinct([*_stations(parts), *(name for part in parts for name in part.unread_stations)])

    def refuse_several() -> None:
        if len(left := _stations(parts)) > len(options.station or [""]):
            raise WhichStation(
                N_(
                    "{sources}: {count:,} stations ({names}) would be merged; choose one with --station",
                    sources=_sources(parts),
                    count=len(left),
                    names=listed([*map(shown, left)]),
                ),
                stations,
            )

    if options.station:
        _keep_stations(parts, options.station, stations)
    if not options.at:
        refuse_several()
    rows, stray, position = _rows_at_one_position(parts, options, remarks)
    ends = np.cumsum([part.minutes.size for part in parts])
    for part, own, strays in zip(parts, np.split(rows, ends), np.split(stray, ends), strict=False):
        part.drop(strays, "off_position")
        part.drop(~own[~strays], "other_place")
    refuse_several()
    if len(joined := _stations(parts)) > 1:
        remarks.append(remark("stations_joined", stations=listed(joined)))
    return stations, position
