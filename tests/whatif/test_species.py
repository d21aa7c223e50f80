"""``harvestfit species``."""

import pytest

from harvestfit import InputError

PREY = "species predator-prey --a1 1 --alpha1 0.1 --a2 0.5 --alpha2 0.02"
RIVALS = "species competition --a1 1 --a2 1 --b11 1 --b22 1"


def test_efforts_keep_both_and_quotas_lose_one(ask):
    cycling = ask(f"{PREY} --E1 0.2 --E2 0.1 --N1 30 --N2 9 --json")
    assert cycling["equilibria"][-1]["stocks"] == pytest.approx([30, 8])
    assert cycling["equilibria"][-1]["kind"] == "centre"
    assert (cycling["p_coexistence"], cycling["p_either_lost"]) == (1, 0)
    spiralling = ask(f"{PREY} --h1 2 --h2 0.5 --N1 30 --N2 9 --json")
    assert (spiralling["p_coexistence"], spiralling["p_either_lost"]) == (0, 1)


def test_equal_rivals_are_equally_likely_to_be_lost(ask):
    answer = ask(f"{RIVALS} --b12 2 --b21 2 --N1 0.3 --N2 0.3 --json")
    assert answer["outcome"] == "start decides"
    assert answer["p_lost"] == pytest.approx([0.5, 0.5], abs=0.04)


def test_exact_parameters_state_no_chances(ask):
    text = ask(f"{RIVALS} --b12 0.5 --b21 2 --N1 0.3 --N2 0.3 --error 0")
    assert "species 1 wins" in text
    assert "species 2 is lost" in text
    assert "Chance" not in text


def test_a_phase_plot_needs_no_start(ask, tmp_path):
    ask(f"{PREY} --error 0 --plot '{tmp_path}/phase.svg'")
    assert "No change in the prey" in (tmp_path / "phase.svg").read_text(encoding="utf-8")


@pytest.mark.usefixtures("in_study")
class TestFinishedStocks:
    def test_with_no_interaction_each_keeps_its_own_posterior(self, ask):
        answer = ask("species competition fin-whale noisy --b12 0 --b21 0 --h1 4620 --json")
        alone = ask("whatif fin-whale --quota 4620 --years 100 --json")["risk"][0]["p_extinct"]
        assert answer["p_lost"] == pytest.approx([alone, 0], abs=0.04)
        assert 0.1 < alone < 0.9
        K = answer["coexistence"][1]
        assert (K["q025"], K["q975"]) == pytest.approx((800, 1300), rel=0.03)

    def test_a_predator_gains_what_a_competitor_loses(self, ask):
        def second(model, terms):
            return ask(f"species {model} fin-whale noisy {terms} --json")["coexistence"][1]["q50"]

        alone = (800 * 1300) ** 0.5
        change = alone * 1e-7 * 4e5 / (0.2 * 0.5) ** 0.5
        fed = second("predator-prey", "--alpha1 0 --alpha2 1e-7")
        assert fed == pytest.approx(alone + change, rel=0.02)
        assert second("competition", "--b12 0 --b21 1e-7") == pytest.approx(
            alone - change, rel=0.02
        )

    def test_an_unfit_stock_is_flagged_first(self, ask):
        assert ask("species competition fin-whale unfit --b12 0 --b21 0").startswith("ILLUSTRATION")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("species mutualism", "predator-prey or competition"),
        (RIVALS, "needs --b12 and --b21"),
        (f"{PREY} --b12 1", "--b12 cannot be used with predator-prey"),
        (f"{PREY} --N1 3", "needs --N2"),
        (f"{PREY} --years 30", "needs --N1 and --N2"),
        (f"{PREY} --h1 -3", "--h1 must be zero or more"),
        (PREY.replace("--a1 1", "--a1 0"), "a1 must be above zero"),
        (f"{PREY} --error 0 --seed 2", "--seed cannot be used"),
        ("species competition cod", "name two finished stocks"),
        ("species competition cod hake", "needs --b12 and --b21"),
        ("species competition cod hake --a1 1", "--a1 cannot be used with stocks"),
    ],
)
def test_bad_flags_are_refused(ask, line, message):
    with pytest.raises(InputError, match=message):
        ask(line)
