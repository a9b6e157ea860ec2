from decimal import Decimal

import pytest

import pbnb
from pbnb.axioms.table import AXIOMS, READINGS
from tests import oracle
from tests.oracle import RULES, degrees_of


def confirm(verdict, election):
    """The witness's allocations are what it says that they are."""
    witness, rule = verdict.witness, verdict.rule
    assert witness.allocation.score == pbnb.solve(election, rule).score
    assert witness.allocation.spent <= election.budget
    assert f"score {witness.allocation.score:,}" in witness.sentence
    assert witness.rival.spent <= (witness.changed or election).budget
    assert witness.rival.degrees != witness.allocation.degrees
    if witness.changed:
        selected = list(map(degrees_of, pbnb.ties(witness.changed, rule, 1000)))
        assert degrees_of(witness.rival) in selected
        assert witness.budget or degrees_of(witness.allocation) not in selected
        assert witness.changed.voter_count == election.voter_count


@pytest.mark.parametrize("axiom", AXIOMS)
@pytest.mark.parametrize("reading", READINGS)
def test_each_checker_agrees_with_the_definition_tried_by_brute_force(axiom, reading):
    for seed in range(70):
        toy = oracle.toy(seed, projects=2 + seed % 2, voters=3, most=6)
        for rule in RULES:
            verdict = pbnb.check(toy.election(), rule, axiom, reading)
            assert verdict.holds != bool(oracle.violates(toy, rule, axiom, reading == "narrow")), (
                seed
            )
            if verdict.witness:
                confirm(verdict, toy.election())


def test_holding_is_told_from_having_no_premise():
    agreed = pbnb.Election(5, {"a": [2, 4]}, {"v": {"a": (2, 2)}, "w": {"a": (2, 4)}})
    split = pbnb.Election(5, {"a": [2, 4]}, {"v": {"a": (2, 2)}, "w": {"a": (4, 4)}})
    verdicts = [pbnb.check(e, "distance", "range-abiding") for e in (agreed, split)]
    assert [(v.holds, v.premise, v.status) for v in verdicts] == [
        (True, True, "holds"),
        (True, False, "vacuous"),
    ]


@pytest.mark.parametrize("axiom", AXIOMS)
def test_with_no_voters_no_premise_arises(axiom):
    assert pbnb.check(pbnb.Election(5, {"a": [1, 2]}), "cost", axiom).status == "vacuous"


def test_only_one_voter_of_a_bloc_moves():
    def verdict(keen):
        ballots = {"keen": {"a": (3, 3)}, "mild": {"a": (2, 2)}, "silent": {}}
        counts = {"keen": keen, "mild": 4, "silent": 50}
        election = pbnb.Election(3, {"a": [2, 3]}, ballots, counts=counts)
        return election, pbnb.check(election, "cost", "shrink-resistant")

    election, close = verdict(3)  # 9 against 8, and one more voter makes that 10
    confirm(close, election)
    assert verdict(4)[1].holds


def test_a_discount_is_one_unit_of_the_last_decimal_place_of_a_cost():
    election = pbnb.Election(2.555, {"a": [2.5], "b": [2.5]}, {"v": {"a": (0, 2.5), "b": (0, 2.5)}})
    witness = pbnb.check(election, "cost", "discount-proof").witness
    assert witness.changed.projects[0].costs == (Decimal("2.4"),)


def test_too_large_is_a_refusal_for_the_axioms_concerned_only():
    election = pbnb.generate(projects=600, voters=10, degrees=1)
    for axiom in ("shrink-resistant", "discount-proof", "range-converging"):
        with pytest.raises(pbnb.TooLargeError, match=f"too large to check {axiom} .* limit"):
            pbnb.check(election, "cardinal", axiom)
    assert pbnb.check(election, "cardinal", "range-unanimous").status == "violated"


@pytest.mark.parametrize(("axiom", "reading"), [("fair", "printed"), ("range-abiding", "loose")])
def test_unknown_names_are_refused(axiom, reading):
    with pytest.raises(pbnb.InputError, match=r"'fair'|'loose'"):
        pbnb.check(pbnb.example(), "cost", axiom, reading)
