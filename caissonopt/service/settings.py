"""How a service is set up."""

from dataclasses import dataclass
from pathlib import Path

MAX_BODY_BYTES = 4 * 2**20
MAX_STORED_SEAS = 1000
MAX_UPLOAD_FILES = 1000  # the form parser's own


@dataclass(frozen=True)
class Settings:
    """Its folders, its token, and its limits."""

    data: Path
    cache: Path | None = None
    token: str | None = None
    workers: int = 1
    max_queue: int = 500
    max_cases: int = 2000
    max_upload_bytes: int = 64 * 2**20
    max_seconds: float = 3600
