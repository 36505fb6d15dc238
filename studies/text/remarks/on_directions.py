"""The sentences about sectors and a surge."""

from studies.text.remarks.message import Message

DIRECTION_MESSAGES: tuple[Message, ...] = ()
