"""The release number, and the revision of the source that tells two builds of one release apart."""

from functools import cache

__version__ = "0.2.0"


@cache
def source_revision() -> str:
    """Twelve digits of a hash of the installed code and data. It needs no Git, and any edit changes it."""
    from optimizer.revision import revision_of

    return f"{revision_of('caissonopt', 'studies', 'limitstates', 'optimizer', 'surrogates'):012x}"
