"""Knowing a file by how it starts."""

from studies.errors import InputError
from studies.text.language import N_

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"

_EXPORT, _UNPACK = N_("export its series as CSV"), N_("unpack it, and give the files in it")
# How a file starts, what it then is, and what to do.
OTHER_FORMATS = (
    (b"\xd0\xcf\x11\xe0", N_("an old or protected Excel file, or a Hangul document"), N_("save it as .xlsx or CSV")),
    (b"GRIB", N_("a GRIB file"), N_("download it as NetCDF instead")),
    (b"BUFR", N_("a BUFR file"), _EXPORT),
    (b"\x0e\x03\x13\x01", N_("an HDF4 file"), _EXPORT),
    (b"PAR1", N_("a Parquet file"), _EXPORT),
    (b"ARROW1", N_("an Arrow file"), _EXPORT),
    (b"MATLAB ", N_("a MATLAB file"), _EXPORT),
    (b"\x93NUMPY", N_("a NumPy file"), _EXPORT),
    (b"SQLite format 3", N_("an SQLite database"), _EXPORT),
    (b"%PDF", N_("a PDF document"), N_("ask its source for the table")),
    (b"\x89PNG", N_("a PNG picture"), N_("ask its source for the table")),
    (b"\xff\xd8\xff", N_("a JPEG picture"), N_("ask its source for the table")),
    (b"7z\xbc\xaf", N_("a 7-Zip archive"), _UNPACK),
    (b"Rar!", N_("a RAR archive"), _UNPACK),
    (b"BZh9", N_("a bzip2 archive"), _UNPACK),
    (b"\xfd7zXZ", N_("an xz archive"), _UNPACK),
    (b"\x28\xb5\x2f\xfd", N_("a Zstandard archive"), _UNPACK),
)


def refuse_other_formats(start: bytes, source: str) -> None:
    """Say what a file is, by how it starts, if it cannot be read."""
    for mark, what, remedy in OTHER_FORMATS:
        if start.startswith(mark):
            raise InputError(
                "{source}: {what}, which cannot be read; {remedy}", source=source, what=what, remedy=remedy
            )
