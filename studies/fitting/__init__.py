"""Extreme-value fits of a wave record, and the sea area that they make."""
