"""Kind `refit`: the first-passage regression's power laws, fitted to simulations of a sea area's own section."""

import re
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from limitstates.first_passage import RARE_LIMIT, rate_and_scale
from optimizer.cache import digest
from optimizer.evaluator import Evaluator, random_stream
from optimizer.gaussian import Array
from studies.answers.rows import Document, InSea, ResultRow, Tables, Work
from studies.errors import InputError
from studies.estimation.likelihood import weibull_shape
from studies.inputs.schema import Bounds, Within
from studies.inputs.toml_writer import to_toml
from studies.parts import Part
from studies.running.study import Context, Outcome, Row, SeaStudy, work_done
from studies.seas import uses
from studies.seas.climate import PERIOD_EXPONENT
from studies.seas.resolve import with_changes
from studies.seas.schema import Sea
from studies.seas.site import Site
from studies.seas.tables import Density
from studies.seas.wall import wall_tables
from studies.structures.caisson.criteria import SIMULATION_ASSUMPTIONS
from studies.structures.caisson.direct import sliding_key
from studies.structures.caisson.passage import LARGEST_RATE, RegressionPassage
from studies.structures.caisson.storms import repeated_storm, storm_factors
from studies.text import methods
from studies.text.language import N_
from studies.text.remarks import remark

_HEIGHTS, _WIDTHS = 7, 8
_FEWEST_STORMS = 30  # that slide, for a point to count
_FEWEST_POINTS = 6
_SHAPES = np.linspace(0.1, 1.0, 46)


class PowerLawFit(Part):
    """a (B/h)^b (Hs/h)^c, with R² in logarithms, and the scatter of simulated over fitted values."""

    a: float
    b: float
    c: float
    b_se: float
    c_se: float
    r2: float
    scatter_mean: float
    scatter_sd: float


class Branch(InSea):
    branch: Literal["rare", "frequent"]
    points: int
    rate: PowerLawFit
    scale: PowerLawFit
    shape: float
    shape_sd: float


class RefitRow(ResultRow, Work, Branch):
    def identity(self) -> list[str]:
        return [self.sea, self.branch]

    def measures(self) -> dict[str, float | None]:
        return {N_("Weibull shape"): self.shape}


class SimulatedPoint(InSea):
    relative_width: float
    relative_height: float
    safety_factor: float
    storms: int = Field(description="that slid the caisson")
    rate: float
    rate_se: float
    shape: float
    published_rate: float
    published_scale_m: float
    branch: Literal["rare", "frequent"]
    scale_m: float


class RefitTables(Tables):
    points: list[SimulatedPoint]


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
        site = sea.site
        storm_factors(site)
        if site.safety_factor(1.0, self.density) <= 0:
            raise site.lacks(N_("section of this density that stays down in its storm"), N_("raise density"))
        if any(low == high for low, high in (self.height_range, self.safety_factor_range)):
            raise InputError("height_range and safety_factor_range must each span a range")

    def uses(self, site: Site) -> set[str]:
        """Each member of the family has an Hs with no scatter, and an Hmax by formula."""
        idle = {"sliding.height_scatter", "storm.hmax", *(["storm.ts"] if self.period_ratio else [])}
        return {*uses.SLIDING, "section.msl_depth"} - idle

    def _period_ratio(self, site: Site) -> float:
        return self.period_ratio or site.storm.ts / site.storm.hs**PERIOD_EXPONENT

    def _simulate(self, site: Site, width: float, evaluator: Evaluator) -> Row:
        """The share of waves that slide the caisson, and moments of their distances for any Weibull shape."""

        def compute() -> tuple[Row, int]:
            waves = site.sliding.waves_per_storm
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
                "storm": {"hs": hs, "ts": self._period_ratio(site) * hs**PERIOD_EXPONENT, "hmax": None},
                "section": {"freeboard": site.geometry.freeboard * hs / site.storm.hs},
                "sliding": {"height_scatter": 0.0},
                "regression": None,
            }
            member = with_changes(self.seas[0], changes).site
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
                        "sea": site.name,
                        "relative_width": width / depth,
                        "relative_height": hs / depth,
                        "safety_factor": factor,
                    }
                    points.append(
                        place | found | {"published_rate": float(usual[0]), "published_scale_m": float(usual[1])}
                    )
        return points

    def compute(self, context: Context) -> Outcome:
        site, evaluator = self.seas[0].site, self.evaluator(context)
        points = self._points(site, evaluator)
        shapes = [point["shape"] for point in points]
        shape = float(np.clip(np.mean(shapes), _SHAPES[0], _SHAPES[-1])) if points else 0.0
        typed = [_at_shape(point, shape) for point in points]
        rows, laws = [], dict[str, Row]()
        for name in ("rare", "frequent"):
            members = [point for point in typed if point.branch == name]
            if len(members) < _FEWEST_POINTS:
                lacking = N_(
                    "more than {count} simulated points with {name} sliding", count=len(members), name=N_(name)
                )
                raise site.lacks(lacking, N_("widen safety_factor_range, or raise effort"))
            fits = {"rate": _power_law(members, "rate"), "scale": _power_law(members, "scale_m")}
            laws |= {f"{name}_{q}": fit.model_dump(exclude={"r2", "b_se", "c_se"}) for q, fit in fits.items()}
            remarks = [*SIMULATION_ASSUMPTIONS, remark("refit_family", ratio=self._period_ratio(site))]
            remarks += [
                remark("poor_power_law", branch=name, quantity=q, r2=f.r2) for q, f in fits.items() if f.r2 < 0.7
            ]
            rows.append(
                RefitRow(
                    sea=site.name,
                    branch=name,
                    points=len(members),
                    **fits,
                    shape=shape,
                    shape_sd=np.std(shapes),
                    **work_done(evaluator),
                    remarks=remarks,
                )
            )
        regression = self._family(site, points) | {"shape": shape} | laws
        refitted = with_changes(self.seas[0], {"regression": regression}, N_("the fitted regression"))
        return Outcome(rows, {"points": typed}, files={f"{_file_stem(site.name)}-refit.toml": to_toml(refitted)})

    def _family(self, site: Site, points: list[Row]) -> Row:
        geometry = site.geometry
        levels = {
            name: getattr(geometry, name) for name in ("depth", "base_depth", "berm_depth", "berm_width", "bed_slope")
        }
        return {
            "section": levels | {"msl_depth": site.msl_depth},
            "density": self.density,
            "water_density": geometry.water_density,
            **wall_tables(geometry.wall),
            "friction": site.nominal_friction,
            "freeboard_ratio": geometry.freeboard / site.storm.hs,
            "period_ratio": self._period_ratio(site),
            **{
                key: [min(p[key] for p in points), max(p[key] for p in points)]
                for key in ("relative_width", "relative_height")
            },
        }


def _at_shape(point: Row, shape: float) -> SimulatedPoint:
    """With the scale of its distances under the Weibull shape that all points share."""
    scale = float(np.exp(np.interp(shape, _SHAPES, np.log(point["scales"]))))
    return SimulatedPoint(**point, branch="rare" if point["rate"] <= RARE_LIMIT else "frequent", scale_m=scale)


def _file_stem(name: str) -> str:
    """Safe as a file's name, and different for different names."""
    stem = re.sub(r"[^\w-]+", "-", name).strip("-")[:60]
    return stem if re.fullmatch(r"[\w-]{1,60}", name) else f"{stem}-{digest(name)[:6]}"


def _power_law(points: list[SimulatedPoint], quantity: str) -> PowerLawFit:
    """By least squares in logarithms."""
    terms: Array = np.log([[np.e, point.relative_width, point.relative_height] for point in points])
    values = np.log([getattr(point, quantity) for point in points])
    coefficients = np.linalg.lstsq(terms, values, rcond=None)[0]
    residuals = values - terms @ coefficients
    errors = np.sqrt(np.diag(np.linalg.pinv(terms.T @ terms)) * (residuals @ residuals) / (len(points) - 3))
    return PowerLawFit(
        a=np.exp(coefficients[0]),
        b=coefficients[1],
        c=coefficients[2],
        b_se=errors[1],
        c_se=errors[2],
        r2=1 - residuals.var() / values.var(),
        scatter_mean=np.exp(residuals).mean(),
        scatter_sd=np.exp(residuals).std(ddof=1),
    )


class RefitResult(Document):
    heading = N_("Refit of the first-passage regression")
    methods = (
        N_(
            "The share n of waves that slide the caisson, and the Weibull scale A of their distances, are "
            "simulated on a grid of heights and widths, and fitted by least squares in logarithms."
        ),
        methods.SLIDING,
    )

    kind: Literal["refit"]
    study: RefitStudy
    results: list[RefitRow]
    tables: RefitTables
