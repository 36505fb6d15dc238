"""The sentences about the tide and the surge of a gauge record."""

from studies.text.remarks.message import Message

GAUGE_MESSAGES: tuple[Message, ...] = ()
