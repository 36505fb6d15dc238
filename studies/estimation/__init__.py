"""Extreme-value families, and how uncertain a fit of one is. Nothing here knows of seas or of records."""
