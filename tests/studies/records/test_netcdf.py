import gzip
import sys

import numpy as np
import pytest
from netCDF4 import Dataset
from pytest import approx

import caissonopt
from caissonopt import InputError

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

HEIGHTS = np.array([1.5, 2.3, 2.0, 1.0])
HOURS = {"units": "hours since 1900-01-01 00:00:00.0", "calendar": "gregorian"}
PACKED = {"scale_factor": 0.0005, "add_offset": 5.0, "_FillValue": -32767, "units": "m"}
TIME = (("time",), "i4", 1051896 + np.arange(4), HOURS)
STANDARD = {"standard_name": "sea_surface_wave_significant_height", "units": "m"}


def saved(path, variables, form="NETCDF4", **attributes):
    """Each variable is its dimensions, its type, its values and its attributes."""
    with Dataset(path, "w", format=form) as file:
        file.setncatts(attributes)
        for name, (dimensions, kind, values, own) in variables.items():
            for dimension, size in zip(dimensions, np.shape(values), strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            variable = file.createVariable(name, kind, dimensions, fill_value=own.get("_FillValue"))
            variable.setncatts({key: value for key, value in own.items() if key != "_FillValue"})
            is_text = kind in (str, "S1")
            variable[...] = np.array(values, dtype=object if kind is str else kind) if is_text else masked(values)
    return path


def masked(values):
    return np.ma.array(np.nan_to_num(values), mask=np.isnan(values))


def grid(order=("time", "latitude", "longitude")):
    """Heights rise by 1 m to the south and 0.1 m to the east. The north-west corner is land."""
    heights = HEIGHTS[:, None, None] + np.arange(2)[:, None] + 0.1 * np.arange(3)
    heights[:, 0, 0] = np.nan
    heights = heights.transpose([("time", "latitude", "longitude").index(name) for name in order])
    return {
        "longitude": (("longitude",), "f4", [350, 350.5, 351], {}),
        "latitude": (("latitude",), "f4", [35.5, 35], {}),
        "time": TIME,
        "swh": (order, "i2", heights, PACKED),
        "mwp": (order, "f4", 0 * heights + 8, {}),
    }


def largest(path, **options):
    row = caissonopt.inspect(path, **options).rows[0]
    assert (row["first"], row["largest_at"]) == ("2020-01-01 00:00", "2020-01-01 01:00")
    return row["largest_m"]


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_64BIT_OFFSET"])
@pytest.mark.parametrize("order", [("time", "latitude", "longitude"), ("longitude", "time", "latitude")])
def test_one_point_of_a_packed_grid(tmp_path, form, order):
    path = saved(tmp_path / "부산.nc", grid(order), form)
    assert [largest(path, at=at) for at in ((35.1, -9.1), (35.4, 350.5))] == approx([3.5, 2.4], abs=1e-3)
    assert largest([("upload", gzip.compress(path.read_bytes()))], at=(35, 350)) == approx(3.3, abs=1e-3)
    for options, message in (
        ({}, "6 positions, from 35 350 to 35.5 351; choose one with --at"),
        ({"at": (35.5, -10)}, "as on land; the nearest with values is --at 35.5 350.5"),
        ({"at": (10, 10)}, "km from the nearest"),
        ({"at": (35, -10), "hs_column": "height"}, "--hs-column"),
    ):
        with pytest.raises(InputError, match=message):
            caissonopt.inspect(path, **options)


def test_a_curved_grid_by_standard_names(tmp_path):
    north, east = np.meshgrid([35.5, 35], [129, 129.5, 130], indexing="ij")
    variables = {
        "t": (("t",), "f8", np.arange(4) / 24, {"units": "days since 2020-01-01T00:00:00Z"}),
        "y2": (("y", "x"), "f8", north, {"units": "degrees_north"}),
        "x2": (("y", "x"), "f8", east, {"units": "degrees_east"}),
        "a": (("t", "y", "x"), "f4", 100 * grid()["swh"][2], STANDARD | {"units": "cm"}),
        "dir": (("t", "y", "x"), "f4", np.zeros((4, 2, 3)), {"standard_name": "sea_surface_wave_to_direction"}),
    }
    assert largest(saved(tmp_path / "a.nc", variables), at=(35, 129.5), facing=180) == approx(3.4)


def test_a_buoy_of_copernicus_with_its_depths_and_flags(tmp_path):
    def at_the_surface(values):
        return np.column_stack([np.full(4, np.nan), values])

    meanings = {"flag_values": np.int8([0, 1, 4]), "flag_meanings": "no_qc_performed good_data bad_data"}
    variables = {
        "TIME": (("TIME",), "f8", 25567 + np.arange(4) / 24, {"units": "days since 1950-01-01T00:00:00Z"}),
        "LATITUDE": (("LATITUDE",), "f4", 43 + 0.001 * np.arange(4), {}),
        "LONGITUDE": (("LONGITUDE",), "f4", np.full(4, -3.0), {}),
        "VAVH": (("TIME", "DEPTH"), "f4", at_the_surface(0.9 * HEIGHTS), STANDARD),
        "VHM0": (("TIME", "DEPTH"), "f4", at_the_surface([1.5, 2.3, 3.0, 1.0]), STANDARD),
        "VHM0_QC": (("TIME", "DEPTH"), "i1", np.column_stack([[9] * 4, [1, 1, 4, 0]]), meanings),
    }
    path = saved(tmp_path / "a.nc", variables, platform_code="6200024")
    assert (largest(path), caissonopt.inspect(path).rows[0]["stations"]) == (2.3, ["6200024"])


def test_versions_are_joined_but_members_of_an_ensemble_are_not(tmp_path):
    halves = np.where(np.arange(4)[:, None] // 2 == np.arange(2), HEIGHTS[:, None], np.nan)
    path = saved(tmp_path / "a.nc", {"time": TIME, "swh": (("time", "expver"), "i2", halves, PACKED)})
    assert caissonopt.inspect(path)["details"][0]["highest"] == approx(HEIGHTS, abs=1e-3)
    members = {"time": TIME, "swh": (("time", "number"), "f4", HEIGHTS[:, None] + np.arange(2), {})}
    with pytest.raises(InputError, match="several values for each time, along number"):
        caissonopt.inspect(saved(tmp_path / "b.nc", members))


PLACES = {"lat": (("station",), "f4", [35, 36], {}), "lon": (("station",), "f4", [129, 129], {})}
NAMES = (("station", "letters"), "S1", [[*"Bay "], [*"Cape"]], {"cf_role": "timeseries_id"})
ROWS = {"time": (("row",), "i4", [*TIME[2]] * 2, HOURS), "hs": (("row",), "f4", [*HEIGHTS, *HEIGHTS + 1], {})}


@pytest.mark.parametrize(
    "variables",
    [
        {**PLACES, "id": NAMES, "time": TIME, "hs": (("station", "time"), "f4", [HEIGHTS, HEIGHTS + 1], {})},
        {**PLACES, **ROWS, "id": NAMES, "size": (("station",), "i4", [4, 4], {"sample_dimension": "row"})},
        {**PLACES, **ROWS, "id": NAMES, "own": (("row",), "i4", [0] * 4 + [1] * 4, {"instance_dimension": "station"})},
        {
            **ROWS,
            "station": (("row",), str, ["Bay"] * 4 + ["Cape"] * 4, {}),
            "lat": (("row",), "f4", [35] * 4 + [36] * 4, {}),
            "lon": (("row",), "f4", [129] * 8, {}),
        },
    ],
    ids=["side by side", "one after another", "indexed", "flat"],
)
def test_stations_are_never_merged(tmp_path, variables):
    path = saved(tmp_path / "a.nc", variables)
    with pytest.raises(InputError, match=r"'Bay', 'Cape'.*--station"):
        caissonopt.inspect(path)
    assert (largest(path, station="cape"), largest(path, at=(35.1, 129))) == (3.3, 2.3)


def test_without_the_extra_it_says_what_the_file_is(tmp_path, monkeypatch):
    path = saved(tmp_path / "a.nc", grid())
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(InputError, match=r"a NetCDF file.*caissonopt\[netcdf\]"):
        caissonopt.inspect(path)
