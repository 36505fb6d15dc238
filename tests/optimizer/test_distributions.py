import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import log_ndtr

from caissonopt import load_sea
from caissonopt import reliability as r
from optimizer.gaussian import log_hazard, normal_noise
from optimizer.tabulated import TabulatedVector
from oracle import MODES
from studies.seas.site import Site
from studies.structures.caisson.reliability import annual_problem

PAIRS = [
    (r.Normal(-3, 2), stats.norm(-3, 2)),
    (r.Lognormal(math.exp(0.125), math.sqrt(math.expm1(0.25) * math.exp(0.25))), stats.lognorm(0.5)),
    (r.Gumbel(5, 0.7), stats.gumbel_r(5, 0.7)),
    (r.Weibull(2, 1.3), stats.weibull_min(1.3, 0, 2)),
    (r.GEV(5, 1, 0.2), stats.genextreme(-0.2, 5, 1)),
    (r.GEV(5, 1, -0.05), stats.genextreme(0.05, 5, 1)),
    (r.GEV(5, 1, 0), stats.gumbel_r(5, 1)),
    (r.MaximumOf(r.Gumbel(5, 0.7), 50), stats.gumbel_r(5 + 0.7 * math.log(50), 0.7)),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS, ids=lambda value: type(value).__name__)
def test_both_tails_match_scipy(ours, theirs):
    tails = np.array([1e-100, 1e-20, 1e-9, 1e-3, 0.3, 0.5])
    assert ours.ppf(tails) == pytest.approx(theirs.ppf(tails), rel=1e-8, abs=0)
    assert ours.isf(tails) == pytest.approx(theirs.isf(tails), rel=1e-8, abs=0)
    assert ours.cdf(theirs.ppf(tails)) == pytest.approx(tails, rel=1e-6, abs=0)
    assert ours.sf(theirs.isf(tails)) == pytest.approx(tails, rel=1e-6, abs=0)
    assert ours.moments() == pytest.approx((theirs.mean(), theirs.std()), rel=1e-4)


@pytest.mark.parametrize("limits", [(-1, 2), (-6, 7), (9, 12), (-40, -38), (-2, math.inf), (-math.inf, 0.5)])
def test_truncated_normal_matches_scipy(limits):
    ours, theirs = r.TruncatedNormal(1, 2, *(1 + 2 * limit for limit in limits)), stats.truncnorm(*limits, 1, 2)
    shares = np.array([1e-6, 0.01, 0.5, 0.9])
    assert ours.ppf(shares) == pytest.approx(theirs.ppf(shares), rel=1e-7)
    assert ours.isf(shares) == pytest.approx(theirs.isf(shares), rel=1e-7)
    assert ours.cdf(theirs.ppf(shares)) == pytest.approx(shares, rel=1e-5)


def test_any_distribution_can_be_truncated():
    whole = stats.gumbel_r(5, 1)
    assert r.truncated(r.Gumbel(5, 1), 4, 7).ppf(0.3) == pytest.approx(
        whole.ppf(0.7 * whole.cdf(4) + 0.3 * whole.cdf(7))
    )


def test_the_largest_of_poisson_exponential_peaks_is_gumbel():
    annual = r.PoissonMaximum(r.Weibull(1.27, 1, 4.65), 0.35)
    assert annual.isf([0.02, 1e-12]) == pytest.approx(
        stats.gumbel_r(4.65 + 1.27 * math.log(0.35), 1.27).isf([0.02, 1e-12])
    )
    assert annual.ppf(0.7) == 0
    assert annual.cdf(0) == pytest.approx(math.exp(-0.35))


def test_the_table_is_as_good_as_it_says():
    z = np.random.default_rng(0).uniform(-7.99, 7.99, 100_000)
    assert np.abs(log_hazard(z) - np.log(-log_ndtr(z))).max() < 1e-9


def test_fast_noise_is_normal_and_independent():
    noise = normal_noise(np.random.default_rng(0), (2, 1_000_000)).astype(float)
    assert stats.kstest(noise.ravel(), "norm").pvalue > 0.01
    assert np.mean(np.abs(noise) > 3.5) == pytest.approx(2 * stats.norm.sf(3.5), rel=0.12)
    assert abs(np.corrcoef(noise**2)[0, 1]) < 0.004


@given(st.floats(0.3, 20), st.floats(-6, 6))
def test_weibull_maps_are_inverse(shape, score):
    weibull = r.Weibull(3, shape)
    assert weibull.to_normal(weibull.from_normal(np.array(score))) == pytest.approx(score, abs=1e-7)


def test_a_negative_mean_with_a_cov_has_a_positive_sd():
    assert r.sd_from_cov(-10, 0.2) == 2
    with pytest.raises(r.ParameterError, match="non-zero mean"):
        r.sd_from_cov(0, 0.2)


@pytest.mark.parametrize(
    "make",
    [
        lambda: r.Normal(0, -1),
        lambda: r.Lognormal(-1, 1),
        lambda: r.Weibull(1, math.nan),
        lambda: r.TruncatedNormal(0, 1, 2, 1),
    ],
)
def test_bad_parameters_are_refused(make):
    with pytest.raises(r.ParameterError):
        make()


@given(st.floats(-0.6, 0.95))
def test_nataf_matches_the_closed_form_for_lognormals(pearson):
    expected = math.log1p(pearson * 0.3 * 0.5) / math.sqrt(math.log(1.09) * math.log(1.25))
    assert r.nataf([r.Lognormal(1, 0.3), r.Lognormal(2, 1)], pearson)[0, 1] == pytest.approx(expected, abs=1e-8)


def test_an_unreachable_pearson_correlation_names_the_limits():
    with pytest.raises(r.ParameterError, match="they allow"):
        r.nataf([r.Lognormal(1, 2), r.Normal(0, 1)], 0.99)


def test_a_matrix_that_is_not_positive_definite_is_refused():
    with pytest.raises(r.ParameterError, match="not positive definite"):
        r.RandomVector(dict.fromkeys("abc", r.Normal(0, 1)), [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])


@given(st.floats(0.5, 12), st.floats(-0.4, 0.5), st.floats(0.2, 5), st.sampled_from([1, 3, 5]))
def test_tables_give_the_quantiles_within_their_reach_and_beyond(shape, tail, rate, spread):
    known = {
        "weibull": stats.weibull_min(shape, 1, 2),
        "gev": stats.genextreme(-tail, 5, 1),
        "normal": stats.norm(3, 2),
    }
    marginals = {
        "normal": r.Normal(3, 2),
        "weibull": r.Weibull(2, shape, 1),
        "fixed": 4.0,
        "kinked": r.PoissonMaximum(r.Weibull(2, 1.2, 1), rate),
        "gev": r.GEV(5, 1, tail),
    }
    vector, u = TabulatedVector(marginals, 0.5), spread * np.random.default_rng(1).standard_normal((4, 300))
    found, scores = vector.for_sampling().transform(u), dict(zip(vector.random_names, vector.cholesky @ u, strict=True))
    for name, theirs in known.items():
        z = scores[name]
        expected = np.where(z > 0, theirs.isf(stats.norm.sf(z)), theirs.ppf(stats.norm.cdf(z)))
        assert found[name] == pytest.approx(expected, rel=1e-6)
    assert found["kinked"] == pytest.approx(marginals["kinked"].from_normal(scores["kinked"]), rel=1e-9)
    assert found["fixed"] == 4


def test_counting_in_single_precision_fails_the_same_points():
    problem, u = (
        annual_problem(Site(load_sea("busan")), MODES),
        3 * normal_noise(np.random.default_rng(1), (5, 200_000)),
    )
    exact, counted = (each.margins(u, (30, 1950)) for each in (problem, problem.for_counting()))
    assert problem.for_counting().sample(u)[1].moment.dtype == np.float32
    assert (exact <= 0).mean(axis=1).min() > 0.05
    assert np.abs(exact[(exact <= 0) != (counted <= 0)]).max(initial=0) < 1e-5
