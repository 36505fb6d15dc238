"""An error that comes after a record was read, with the cautions that may be its cause."""

import contextlib
from collections.abc import Iterator, Sequence

from studies.errors import InputError
from studies.text.language import N_, joined
from studies.text.remarks import Remark, gravest_first

_MOST_SHOWN = 8
_BESIDE_THE_POINT = ("directions_unused", "periods_filled", "short_record")  # they never make a fit fail


@contextlib.contextmanager
def showing_cautions(remarks: Sequence[Remark]) -> Iterator[None]:
    """Put under an InputError the stops and the cautions that are in `remarks` by then."""
    try:
        yield
    except InputError as error:
        grave = [found for found in gravest_first(remarks) if found.level != "note"]
        grave.sort(key=lambda found: found.code in _BESIDE_THE_POINT or found.code.startswith("gappy_year"))
        lines = [
            N_("STOP: {text}", text=found.said()) if found.level == "stop" else N_("caution: {text}", text=found.said())
            for found in grave
        ]
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [N_("{count} more cautions are not shown", count=len(lines) - _MOST_SHOWN)]
        if not lines:
            raise
        message = joined("\n", [str(error), *lines])
        raise InputError(message) from None
