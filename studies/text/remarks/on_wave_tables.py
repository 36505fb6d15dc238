"""The sentences about a table of design waves, as it was read."""

from studies.text.remarks.message import Message

TABLE_MESSAGES: tuple[Message, ...] = ()
