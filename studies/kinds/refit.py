"""Kind `refit`: the first-passage regression's power laws, fitted to simulations of a sea area's own section."""

import re
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from limitstates.first_passage import RARE_LIMIT, rate_and_scale
from optimizer.cache import digest
from optimizer.evaluator import Evaluator, random_stream
from optimizer.gaussian import Array
from studies.caisson.criteria import SIMULATION_ASSUMPTIONS
from studies.caisson.direct import sliding_key
from studies.caisson.passage import LARGEST_RATE, RegressionPassage
from studies.caisson.storms import repeated_storm, storm_factors
from studies.likelihood import weibull_shape
from studies.schema import Bounds, Within
from studies.seas.climate import PERIOD_EXPONENT
from studies.seas.remarks import assumptions, cautions
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.tables import Density
from studies.study import Context, Outcome, Row, SeaStudy, remarks, work_done
from studies.toml_writer import to_toml

_HEIGHTS, _WIDTHS = 7, 8
_FEWEST_STORMS = 30  # that slide, for a point to count
_FEWEST_POINTS = 6
_SHAPES = np.linspace(0.1, 1.0, 46)


class RefitStudy(SeaStudy):
    """A row for each branch of each sea area, the table `points`, and a sea-area file that uses the fit."""

    kind: Literal["refit"] = "refit"
    density: Density = 2100.0
    height_range: Bounds[Annotated[float, Within(0.2, 2)]] = Field([0.7, 1.3], description="times the storm's Hs")
    safety_factor_range: Bounds[Annotated[float, Within(0.5, 3)]] = Field([0.9, 1.6], description="against sliding")
    period_ratio: Annotated[float, Within(2.6, 10)] | None = Field(
        None, description="Ts/Hs^0.63; by default the storm's"
    )

    def check(self, sea: Sea) -> None:
        site = Site(sea)
        storm_factors(site)
        if site.safety_factor(1.0, self.density) <= 0:
            raise site.lacks("section of this density that stays down in its storm", "raise density")
        if any(low == high for low, high in (self.height_range, self.safety_factor_range)):
            raise ValueError("height_range and safety_factor_range must each span a range")

    def _period_ratio(self, site: Site) -> float:
        return self.period_ratio or site.storm.ts / site.storm.hs**PERIOD_EXPONENT

    def _simulate(self, site: Site, width: float, evaluator: Evaluator) -> Row:
        """The share of waves that slide the caisson, and moments of their distances for any Weibull shape."""

        def compute() -> tuple[Row, int]:
            waves = site.sea.sliding.waves_per_storm
            for count in (1000, int(20_000 * self.effort)):  # the larger sample only where sliding is rare
                storms = repeated_storm(site, site.storm, count, random_stream(self.seed, "refit"))
                owners, distances = (
                    np.concatenate(parts) for parts in zip(*storms.moves(width, self.density), strict=True)
                )
                if np.unique(owners).size >= 200:
                    break
            totals = np.bincount(owners, minlength=count) / waves
            found: Row = {
                "storms": int(np.count_nonzero(totals)),
                "rate": float(totals.mean()),
                "rate_se": float(totals.std() / count**0.5),
            }
            if found["storms"] >= _FEWEST_STORMS:
                found |= {
                    "shape": weibull_shape(distances),
                    "scales": [float(np.mean(distances**k) ** (1 / k)) for k in _SHAPES],
                }
            return found, distances.size + count

        factors = [variable.key() for variable in storm_factors(site).values()]
        key = ["refit", sliding_key(site), factors, vars(site.storm), self.seed, self.effort, width, self.density]
        return dict(evaluator.remember(key, compute))

    def _points(self, site: Site, evaluator: Evaluator) -> list[Row]:
        """The family keeps the section's depths, with its freeboard in proportion to Hs."""
        points, depth = [], site.msl_depth
        low, high = (
            min(site.storm.hs * share, limit * depth)
            for share, limit in zip(self.height_range, (0.6, 0.8), strict=True)
        )
        for hs in np.linspace(low, min(high, site.geometry.depth), _HEIGHTS).tolist():
            changes = {
                "storm": {"hs": hs, "ts": self._period_ratio(site) * hs**PERIOD_EXPONENT},
                "section": {"freeboard": site.geometry.freeboard * hs / site.storm.hs},
                "sliding": {"height_scatter": 0.0},
                "regression": None,
            }
            member = Site(with_changes(self.seas[0], changes))
            published = RegressionPassage(member)
            per_metre = float(member.safety_factor(1.0, self.density))
            for factor in (
                np.linspace(self.safety_factor_range[0], self.safety_factor_range[1], _WIDTHS).tolist()
                if per_metre > 0
                else ()
            ):
                width = factor / per_metre
                found = self._simulate(member, width, evaluator)
                if "shape" in found and found["rate"] <= LARGEST_RATE:
                    usual = rate_and_scale(
                        published.family.regression, published.equivalent_width(width, self.density), hs, depth
                    )
                    place = {
                        "sea": site.sea.name,
                        "relative_width": width / depth,
                        "relative_height": hs / depth,
                        "safety_factor": factor,
                    }
                    points.append(
                        place | found | {"published_rate": float(usual[0]), "published_scale_m": float(usual[1])}
                    )
        return points

    def compute(self, context: Context) -> Outcome:
        site, evaluator = Site(self.seas[0]), self.evaluator(context)
        points = self._points(site, evaluator)
        branches = {
            "rare": [p for p in points if p["rate"] <= RARE_LIMIT],
            "frequent": [p for p in points if p["rate"] > RARE_LIMIT],
        }
        for name, members in branches.items():
            for point in members:
                point["branch"] = name
            if len(members) < _FEWEST_POINTS:
                raise site.lacks(
                    f"more than {len(members)} simulated points with {name} sliding",
                    "widen safety_factor_range, or raise effort",
                )
        shapes = [point["shape"] for point in points]
        shape = float(np.clip(np.mean(shapes), _SHAPES[0], _SHAPES[-1]))
        for point in points:
            point["scale_m"] = float(np.exp(np.interp(shape, _SHAPES, np.log(point.pop("scales")))))

        rows: list[Row] = []
        laws: Row = {}
        for name, members in branches.items():
            fits = {"rate": _power_law(members, "rate"), "scale": _power_law(members, "scale_m")}
            laws |= {
                f"{name}_{quantity}": {k: v for k, v in fit.items() if k not in ("r2", "b_se", "c_se")}
                for quantity, fit in fits.items()
            }
            poor = [
                f"the {name} {q} follows a power law poorly (R² = {fit['r2']:.2f})"
                for q, fit in fits.items()
                if fit["r2"] < 0.7
            ]
            row = {
                "sea": site.sea.name,
                "branch": name,
                "points": len(members),
                **fits,
                "shape": shape,
                "shape_sd": float(np.std(shapes)),
            }
            notes = [
                *assumptions(site),
                *SIMULATION_ASSUMPTIONS,
                f"Ts = {self._period_ratio(site):.2f} Hs^0.63, and the freeboard grows with Hs",
            ]
            rows.append(row | work_done(evaluator) | remarks(poor + cautions(site), notes))
        refitted = with_changes(
            self.seas[0], {"regression": self._family(site, points) | {"shape": shape} | laws}, "the fitted regression"
        )
        stem = re.sub(r"[^\w-]+", "-", site.sea.name).strip("-")[:60] + (
            "" if re.fullmatch(r"[\w-]{1,60}", site.sea.name) else f"-{digest(site.sea.name)[:6]}"
        )
        return Outcome(rows, {"points": points}, files={f"{stem}-refit.toml": to_toml(refitted)})

    def _family(self, site: Site, points: list[Row]) -> Row:
        geometry = site.geometry
        levels = {
            name: getattr(geometry, name) for name in ("depth", "base_depth", "berm_depth", "berm_width", "bed_slope")
        }
        return {
            "section": levels | {"msl_depth": site.msl_depth},
            "density": self.density,
            "water_density": geometry.water_density,
            "friction": site.sea.foundation.nominal_friction,
            "freeboard_ratio": geometry.freeboard / site.storm.hs,
            "period_ratio": self._period_ratio(site),
            **{
                key: [min(p[key] for p in points), max(p[key] for p in points)]
                for key in ("relative_width", "relative_height")
            },
        }


def _power_law(points: list[Row], key: str) -> Row:
    """Least squares in logarithms, with R² there, and the scatter of simulated over fitted values."""
    terms: Array = np.log([[np.e, point["relative_width"], point["relative_height"]] for point in points])
    values = np.log([point[key] for point in points])
    coefficients = np.linalg.lstsq(terms, values, rcond=None)[0]
    residuals = values - terms @ coefficients
    errors = np.sqrt(np.diag(np.linalg.pinv(terms.T @ terms)) * (residuals @ residuals) / (len(points) - 3))
    return {
        "a": float(np.exp(coefficients[0])),
        "b": float(coefficients[1]),
        "c": float(coefficients[2]),
        "b_se": float(errors[1]),
        "c_se": float(errors[2]),
        "r2": float(1 - residuals.var() / values.var()),
        "scatter_mean": float(np.exp(residuals).mean()),
        "scatter_sd": float(np.exp(residuals).std(ddof=1)),
    }
