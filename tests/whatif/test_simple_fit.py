"""``whatif --fit``: Lewis's exercise on the anchovy, with no parameter retyped."""

import pytest
from pytest import approx

import harvestfit
from harvestfit import InputError


@pytest.fixture(scope="module")
def anchovy(root, tmp_path_factory):
    stock = harvestfit.read_stock(root / "data/anchovy.csv")
    settings = stock.settings.model_dump(exclude_unset=True) | {"sampler": {"ess": 400}}
    done = harvestfit.assess(harvestfit.read_stock(root / "data/anchovy.csv", settings))
    done.stored.write(folder := tmp_path_factory.mktemp("anchovy"))
    return done, folder


@pytest.fixture(autouse=True)
def beside_its_results(anchovy, study, tmp_path, monkeypatch):
    (tmp_path / "anchovy").symlink_to(anchovy[1])
    (tmp_path / "noisy").symlink_to(study / "results/noisy")
    monkeypatch.chdir(tmp_path)


def test_the_curve_gives_the_textbooks_answers(ask):
    assert ask("whatif anchovy --fit curve --quota 2msy --json")["extinction_time"] == approx(
        1.5222, 1e-3
    )
    assert ask("whatif anchovy --fit curve --effort fmsy --json")["final_stock"] == approx(
        195.894, 1e-3
    )
    observed = ask("whatif anchovy --fit curve --quota msy --population 78.4613 --json")
    assert (observed["extinction_time"], observed["regime"]) == (approx(6.6647, 1e-3), "at MSY")


def test_the_catch_driven_fit_starts_in_its_first_year_and_says_what_it_is(ask, anchovy):
    found = ask("whatif anchovy --fit catch-driven --quota 5 --json")
    assert found["parameters"] == approx({"r": 0.288505, "K": 408.182, "population": 47.3185}, 1e-3)
    assert found["question"]["year"] == 1959
    assert anchovy[0].whatif(fit="catch-driven", quota=5) == found
    assert ask("whatif anchovy --fit catch-driven --quota 5").startswith("ILLUSTRATION ONLY")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("anchovy --fit mcmc", "curve or catch-driven"),
        ("anchovy --fit curve --r 0.3", "--r cannot be used with --fit"),
        ("noisy --fit curve", "no index long enough"),
        ("--fit curve --r 1 --K 9 --x0 5", "--fit cannot be used without a STOCK"),
    ],
)
def test_a_fit_that_cannot_be_used_is_refused(ask, line, words):
    with pytest.raises(InputError, match=words):
        ask(f"whatif {line}")
