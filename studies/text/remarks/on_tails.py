"""The sentences about the tail of a fitted climate, and about sectors that are fitted to a record."""

from studies.text.remarks.message import Message

TAIL_MESSAGES: tuple[Message, ...] = ()
