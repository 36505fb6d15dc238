"""The text of a sea-area file with a fitted [surge]."""

from collections.abc import Sequence

from studies.inputs.schema import validate
from studies.inputs.toml_writer import to_toml
from studies.running.study import Row
from studies.seas.schema import Sea
from studies.text.language import N_
from studies.text.remarks import Remark, as_notes, gravest_first, texts
from studies.text.remarks.on_gauges import GAUGE_MESSAGES

_MOST = {"notes": 50, "cautions": 50, "remarks": 100}  # that a sea area holds
_HOW_TO_USE = "The surge needs a datum. Give the section as [levels], then take the # off the lines of [surge]."


def _with_remarks(sea: Sea, remarks: Sequence[Remark]) -> Row:
    """Its tables without [surge], and with these remarks in place of those of an earlier gauge."""
    codes = {message.code for message in GAUGE_MESSAGES}
    stale = {each.said() for each in sea.remarks or () if each.code in codes}
    tables, added = sea.model_dump(exclude_none=True, exclude={"surge"}), as_notes(remarks)
    kept: Row = {key: [text for text in tables.get(key, ()) if text not in stale] for key in ("notes", "cautions")}
    kept["remarks"] = [each for each in tables.get("remarks", ()) if each["code"] not in codes]
    return tables | {key: [*kept[key], *added.get(key, ())][:most] or None for key, most in _MOST.items()}


def with_surge(sea: Sea, surge: Row, remarks: Sequence[Remark]) -> str:
    """The file carries the remarks into every design. With no levels it could not open, so the table is a comment.

    The table is written apart from the sea area, which would spell out the default of a correlation that it lacks.
    """
    table, remarks = to_toml({"surge": surge}), gravest_first(remarks)
    if sea.levels is None:
        comment = "\n".join([_HOW_TO_USE, *texts(remarks, "stop", "caution"), "", table])
        return to_toml(sea) + "\n" + to_toml({}, comment)
    tables = _with_remarks(sea, remarks)
    validate(Sea, tables | {"surge": surge}, N_("the fitted tide"))
    return to_toml(validate(Sea, tables)) + "\n" + table
