"""The caisson in a sea area: its reliability problems, and what several kinds of study compute from them."""

from optimizer.revision import revision_of

PHYSICS_REVISION = revision_of("limitstates", "studies")  # part of every cache key
