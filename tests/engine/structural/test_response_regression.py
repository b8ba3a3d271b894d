import numpy as np
import pytest
from scipy import stats

from engine.structural.statistics import design_values, regress


def test_design_takes_the_mean_from_seven_analyses_and_the_largest_below():
    assert design_values(np.arange(1.0, 8)) == 4
    assert design_values(np.arange(1.0, 7)) == 6
    assert np.isnan(design_values(np.array([1, np.nan, 3])))


def test_one_measure_gives_scipys_simple_regression():
    measure, noise = np.random.default_rng(1).normal(size=(2, 12))
    expected = stats.linregress(measure, noise - 0.7 * measure)
    found = regress(noise - 0.7 * measure, {"a": measure})
    assert (found.influences[0].beta, found.influences[0].p_value) == pytest.approx((expected.rvalue, expected.pvalue))
    assert found.r_squared == pytest.approx(expected.rvalue**2)


def test_several_measures_agree_with_least_squares_on_the_raw_numbers():
    a, b, c, noise = np.random.default_rng(2).normal(size=(4, 20))
    measures = {"a": 1000 * a + 5, "b": (b + a) / 100, "c": c}
    response = -2 * a - 5 * b + 0.5 * c + noise

    def fit(outcome, columns):
        weights, residual, *_ = np.linalg.lstsq(np.column_stack([*columns, np.ones(20)]), outcome)
        return weights, residual[0] / (20 * outcome.var())

    weights, unexplained = fit(response, measures.values())
    found = regress(response, measures)
    assert [each.measure for each in found.influences] == ["b", "a", "c"]
    assert (found.r_squared, found.adjusted_r_squared) == pytest.approx((1 - unexplained, 1 - unexplained * 19 / 16))
    for weight, (name, column) in zip(weights, measures.items(), strict=False):
        influence = next(each for each in found.influences if each.measure == name)
        others = [values for other, values in measures.items() if other != name]
        assert influence.beta == pytest.approx(weight * column.std() / response.std())
        assert influence.vif == pytest.approx(1 / fit(column, others)[1])
        assert influence.p_value == pytest.approx(stats.f.sf(16 * (fit(response, others)[1] / unexplained - 1), 1, 16))


@pytest.mark.parametrize(("rows", "dependent"), [(4, False), (20, True)])
def test_without_a_joint_fit_measures_are_ranked_by_correlation(rows, dependent):
    a, b, c = np.random.default_rng(3).normal(size=(3, rows))
    found = regress(-b, {"a": a, "b": b, "c": a + b if dependent else c})
    assert found.r_squared is None
    assert (found.influences[0].measure, found.influences[0].beta) == ("b", None)
    assert found.influences[0].correlation == pytest.approx(-1)
