"""Running a study's cases, here or on a cluster, and keeping a long one's rows on disk."""

from optimizer.revision import revision_of

PHYSICS_REVISION = revision_of("limitstates", "studies")  # part of every cache key
