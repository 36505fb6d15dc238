"""That harsher conditions never give a lighter answer. docs/validation.md lists the true exceptions."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harsher import KINDS, lighter_by, random_site

SEARCH_ERROR = 0.003


@pytest.mark.parametrize(("seed", "kind"), [*enumerate(KINDS)])
def test_in_every_kind_that_sizes_something(seed, kind):
    assert max(lighter_by(kind, random_site(seed), 1.1).values()) < SEARCH_ERROR


@pytest.mark.parametrize("kind", ["optimize", "code"])
@settings(max_examples=4)
@given(seed=st.integers(10, 10_000), harsher=st.floats(1.005, 1.25))
def test_at_any_site_and_by_any_amount(kind, seed, harsher):
    assert max(lighter_by(kind, random_site(seed), harsher).values()) < SEARCH_ERROR
