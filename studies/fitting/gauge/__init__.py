"""From a gauge record to the harmonic constants, and to the [surge] table."""
