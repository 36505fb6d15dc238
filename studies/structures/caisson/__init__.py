"""The caisson in a sea area: its reliability problems, and what several kinds of study compute from them."""

from studies.running import PHYSICS_REVISION as PHYSICS_REVISION
