"""Small records for the tests of the reader and of `fit`."""

import re
from pathlib import Path

import pytest

import caissonopt
from caissonopt import InputError

LAYOUTS = Path(__file__).parents[1] / "layouts"
STORM = [0.8, 1.1, 1.6, 2.4, 3.3, 4.2, 3.6, 2.7, 1.9, 1.4, 1.2, 1.0]


def layout(name):
    return (LAYOUTS / name).read_bytes()


def as_files(content):
    files = content if isinstance(content, list) else [content]
    return [(f"f{n}", each.encode() if isinstance(each, str) else each) for n, each in enumerate(files)]


def seen(content, **options):
    return caissonopt.inspect(as_files(content), **options).rows[0]


def fitted(content, **options):
    return caissonopt.fit(as_files(content), cache=False, **options).rows[0]


def storm(header, cells="{hs}", title="", day=4):
    """Twelve hours that peak at 4.2 m. `cells` may use `hs`, `half` and `twice`."""
    rows = (
        f"2011-03-{day:02} {hour:02}:00,{cells.format(hs=hs, half=hs / 2, twice=2 * hs)}\n"
        for hour, hs in enumerate(STORM)
    )
    return f"{title}time,{header}\n{''.join(rows)}"


def cautions(row):
    return {found["code"] for found in row["remarks"] if found["level"] != "note"}


def said(row, code):
    (text,) = (found["text"] for found in row["remarks"] if found["code"] == code)
    return text


def refusal(run, content, **options):
    with pytest.raises(InputError) as refused:
        run(content, **options)
    return str(refused.value)


def advised(message, flag):
    """The values that a message gives for a flag, in its order."""
    return re.findall(rf"--{flag} (\w+(?:\.\d+)?)", message)
