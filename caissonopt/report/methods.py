"""What a report says of the method behind each kind of result."""

from studies.kinds import KINDS
from studies.results import FITS, document_class

METHODS = {kind: list(document_class(kind).methods) for kind in (*KINDS, *FITS)}
