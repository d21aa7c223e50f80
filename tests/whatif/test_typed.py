"""``harvestfit whatif`` on typed parameters."""

import math

import pytest

from harvestfit import InputError, theory

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FIN = "whatif --r 0.08 --K 400000 --population 70000"


def test_the_fin_whale_as_a_user_runs_it(command):
    done = command(*FIN.split(), "--quota", 8000)
    assert (done.returncode, done.stderr) == (0, "")
    assert "dies out in 13.46 years" in done.stdout
    refused = command(*FIN.split(), "--quota", -1)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--quota" in refused.stderr


def test_each_error_in_r_and_K_is_answered(ask):
    answer = ask(f"{FIN} --quota 4300 --error 10% --json")
    assert answer["survives"]
    assert answer["extinction_time"] is None
    assert answer["robust_quota"] == pytest.approx(theory.robust_quota(0.08, 4e5, 7e4, 0.1))
    cases = answer["sensitivity"]
    assert [name for name, case in cases.items() if not case["survives"]] == ["r low", "both low"]
    worst = theory.extinction_time(0.072, 3.6e5, 7e4, 4300)
    assert cases["both low"]["extinction_time"] == pytest.approx(worst)


def test_a_stock_on_its_tipping_point_stays_there(ask):
    answer = ask(f"{FIN} --quota 4620 --years 5000 --json")
    assert answer["long_run_stock"] == answer["final_stock"] == 70_000
    assert "tipping point" in ask(f"{FIN} --quota 4620")


@pytest.mark.parametrize(
    "law",
    ["--K 100", "--law gompertz --K 100", "--law power --K 100 --alpha 0.8", "--law exponential"],
)
def test_the_quota_that_reaches_a_level_does_so_when_typed_back(ask, law):
    stock = f"whatif --r 0.3 --x0 20 {law} --year 2000 --level 45 --error 0 --json"
    quota = ask(f"{stock} --by 2012")["quota_to_reach"]
    assert ask(f"{stock} --quota {quota}")["time_to_level"] == pytest.approx(12, rel=1e-6)
    assert ask(f"{stock} --by 2000.5")["quota_to_reach"] is None


@pytest.mark.parametrize(
    "policy", ["--quota 9", "--quota 20", "--effort 0.2", "--effort 0.7", "--schedule 0,30,5"]
)
def test_the_numerical_and_exact_answers_agree(ask, policy):
    stock = f"whatif --r 0.5 --K 100 --x0 40 {policy} --years 6 --level 30 --by 4 --error 0 --json"
    exact, numerical = ask(stock), ask(f"{stock} --law power --alpha 1")
    numbers = [key for key, value in exact.items() if value is None or isinstance(value, float)]
    numbers = [key for key in numbers if key != "equal_yield"]
    assert [numerical[key] for key in numbers] == pytest.approx([exact[key] for key in numbers])


def test_a_schedule_is_followed_and_its_last_value_stays(ask):
    answer = ask(f"{FIN} --schedule 0,0,8000 --years 4 --json")
    expected = theory.quota_schedule_stock(0.08, 4e5, 7e4, [0, 0, 8000, 8000])
    assert answer["final_stock"] == pytest.approx(expected)
    rest = theory.extinction_time(0.08, 4e5, expected, 8000)
    assert answer["extinction_time"] == pytest.approx(4 + rest)
    efforts = ask(f"{FIN} --effort-schedule 0,0.04,0.08,0.2,0.02 --years 5 --json")
    assert efforts["final_stock"] == pytest.approx(69134.0486388)


def test_a_closure_does_not_revive_the_dead(ask):
    answer = ask(f"{FIN} --schedule 40000,40000,0 --level 100000 --json")
    assert 1 < answer["extinction_time"] < 2
    assert (answer["survives"], answer["final_stock"], answer["time_to_level"]) == (False, 0, None)


def test_a_firm_settles_where_the_market_formula_says(ask):
    answer = ask("whatif --r 1 --K 30 --x0 10 --price 10 --price-slope 1 --cost 2 --error 0 --json")
    expected = theory.Market(10, 1, 2).equilibria(1, 30)
    assert (answer["tipping_point"], answer["long_run_stock"]) == pytest.approx(expected)


def test_a_declining_exponential_stock(ask):
    answer = ask("whatif --law exponential --r -0.1 --x0 1000 --json")
    assert answer["time_to_one"] == pytest.approx(10 * math.log(1000))
    assert answer["max_safe_quota"] is None


@pytest.mark.parametrize(("suffix", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_the_plot_is_in_the_format_of_its_name(ask, tmp_path, suffix, mark):
    ask(f"{FIN} --quota 3000 --level 2e5 --plot '{tmp_path}/plot.{suffix}'")
    assert mark in (tmp_path / f"plot.{suffix}").read_bytes()[:400]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--quota 1 --effort 0.1", "--quota and --effort are different policies"),
        ("--quota nan", "--quota must be a number"),
        ("--r 0.1", "--r is given more than once"),
        ("--years 0", "--years must be above zero"),
        ("--effort last", "a number, fmsy, or"),
        ("--schedule 1,,2", "--schedule must be numbers"),
        ("--by 10", "--by needs --level"),
        ("--year 1976 --level 1 --by 30", "a year after --year"),
        ("--error 10", "written as 10% or 0.1"),
        ("--rule", "without a STOCK"),
        ("--alpha 2", "--alpha cannot be used with --law logistic"),
        ("--law allee", "needs --K0"),
        ("--law exponential", "--K cannot be used"),
        ("--law ricker", "--law must be one of"),
        ("--cost 2", "needs --price and --price-slope"),
        ("--quota 1 --cost 2", "--cost cannot be used with --quota"),
        ("--plot out.doc", "end the name with"),
        ("--plot no/such/out.png", "a folder that exists"),
    ],
)
def test_bad_flags_are_refused(ask, flags, message):
    with pytest.raises(InputError, match=message):
        ask(f"{FIN} {flags}")


def test_fishing_at_fmsy_leads_to_bmsy(ask):
    result = ask(f"{FIN} --effort fmsy --level 0.5bmsy --json")
    assert (result["long_run_stock"], result["question"]["level"]) == pytest.approx((2e5, 1e5))


def test_a_firm_whose_costs_ignore_the_stock_acts_as_a_quota(ask):
    firm = "--price 10 --price-slope 1 --cost 1 --stock-power 0"
    answer = ask(f"whatif --r 1 --K 8 --x0 6 {firm} --error 0 --json")
    assert answer["extinction_time"] == pytest.approx(theory.extinction_time(1, 8, 6, 2.5))
    assert answer["final_stock"] == 0
