"""The other growth laws, and the numerical solver against the closed forms."""

import numpy as np
import pytest

from harvestfit import InputError, theory
from harvestfit.theory import Growth

pytestmark = pytest.mark.filterwarnings("error")

HUMPED = [
    Growth(0.5, 100),
    Growth(0.01, 100, "power", alpha=2),
    Growth(2, 100, "power", alpha=0.5),
    Growth(0.5, 100, "gompertz"),
    Growth(0.5, 100, "allee", K0=20),
]


@pytest.mark.parametrize("growth", HUMPED, ids=lambda growth: growth.law)
class TestHumpedLaws:
    def test_the_peak_is_the_greatest_growth(self, growth):
        x = np.linspace(0, 100, 100_001)
        assert growth.peak == pytest.approx(x[growth(x).argmax()], abs=1e-3)

    @pytest.mark.parametrize("share", [0.01, 0.5, 1 - 1e-9])
    def test_a_quota_below_msy_has_two_equilibria(self, growth, share):
        h = share * growth(growth.peak)
        roots = growth.quota_equilibria(h)
        assert growth(np.array(roots)) == pytest.approx(h)
        found = theory.harvest_equilibria(growth, lambda x: h)
        assert [point.stock for point in found] == pytest.approx(roots)
        assert [point.stable for point in found] == [False, True]

    def test_they_merge_at_msy_and_then_vanish(self, growth):
        msy = growth(growth.peak)
        assert growth.quota_equilibria(msy) == (growth.peak, growth.peak)
        assert np.isnan(growth.quota_equilibria(msy * (1 + 1e-9))).all()
        assert theory.harvest_equilibria(growth, lambda x: msy * (1 + 1e-9)) == []

    def test_the_threshold_divides_life_from_death(self, growth):
        h = growth.max_safe_quota(25)
        roots = growth.quota_equilibria(h)
        assert roots.threshold == pytest.approx(25)
        for x0 in (24, 26):
            end = theory.harvest_path(growth, x0, lambda t, x: h, 500, max_step=np.inf)
            assert end == pytest.approx(roots.limit(x0))
        death = theory.harvest_time_to_level(growth, 24, lambda x: h, 0)
        before, after = theory.harvest_path(
            growth, 24, lambda t, x: h, death * np.array([1 - 1e-6, 1 + 1e-6])
        )
        assert before > after == 0


def test_numerical_times_match_the_logistic_formulas():
    rng = np.random.default_rng(2)
    for x0, x, pressure in rng.uniform(0, [150, 150, 2], (60, 3)):
        h, E = 12.5 * pressure, 0.5 * pressure
        for harvest, exact in (
            (lambda _, h=h: h, theory.quota_time_to_level(0.5, 100, x0, h, x)),
            (lambda x, E=E: E * x, theory.effort_time_to_level(0.5, 100, x0, E, x)),
        ):
            found = theory.harvest_time_to_level(Growth(0.5, 100), x0, harvest, x)
            assert found == pytest.approx(exact, rel=1e-8)
    lingering = theory.harvest_time_to_level(Growth(0.5, 100), 100, lambda _: 12.500001, 0)
    assert lingering == pytest.approx(theory.extinction_time(0.5, 100, 100, 12.500001))


def test_exponential_and_gompertz_paths_match_their_solutions():
    t = np.linspace(0, 10, 6)
    for r in (-0.2, 0.3):
        path = theory.harvest_path(Growth(r, law="exponential"), 5, lambda t, x: 0, t)
        assert path == pytest.approx(5 * np.exp(r * t))
    path = theory.harvest_path(Growth(0.5, 100, "gompertz"), 5, lambda t, x: 0, t)
    assert path == pytest.approx(100 * 0.05 ** np.exp(-0.5 * t))


def test_an_allee_stock_under_its_threshold_survives_no_quota():
    growth = Growth(0.5, 100, "allee", K0=20)
    assert np.isnan(growth.max_safe_quota(19))
    assert growth.quota_equilibria(0) == (20, 100)


def test_a_path_that_overflows_is_refused():
    with pytest.raises(InputError, match="fewer years"):
        theory.harvest_path(Growth(50, law="exponential"), 1, lambda t, x: 0, 100)
