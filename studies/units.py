"""Values in the units that engineers speak in. Results and files are in SI."""

PROBABILITY = "probability"
DISCHARGE = "m³/s/m"

_SPOKEN = {
    "Pa": (1e3, " kPa"),
    "N/m³": (1e3, " kN/m³"),
    "kg": (1e3, " t"),
    PROBABILITY: (0.01, " %"),
    DISCHARGE: (1e-3, " l/s/m"),
    "°": (1.0, "°"),
    "": (1.0, ""),
}


def in_words(unit: str, *values: float) -> tuple[list[float], str]:
    """The values in the spoken unit, and that unit as it follows a number."""
    size, words = _SPOKEN.get(unit, (1.0, f" {unit}"))
    return [value / size for value in values], words
