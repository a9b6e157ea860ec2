from itertools import product

import pytest

import pbnb
from pbnb.axioms.table import AXIOMS, READINGS
from tests.oracle import RULES
from tests.pbnb.axioms.test_check import confirm

# For cardinal, cost, capped and distance: Table 1, and what holds as printed.
TABLE = {
    "degree-efficient": ("✗✗✓✗", "✗✗✗✗"),
    "shrink-resistant": ("✓✓✓✓", "✗✗✗✓"),
    "discount-proof": ("✓✗✗✗", "✗✗✗✗"),
    "range-abiding": ("✓✗✗✓", "✗✗✗✓"),
    "range-converging": ("✓✓✓✓", "✗✗✗✗"),
    "range-unanimous": ("✓✗✗✓", "✗✗✗✓"),
    "upper-bound-sensitive": ("✓✓✗✓", "✗✗✗✓"),
    "lower-bound-sensitive": ("✗✗✗✓", "✗✗✗✗"),
}


def expected(axiom, rule, reading):
    return TABLE[axiom][reading == "printed"][RULES.index(rule)] == "✓"


@pytest.mark.parametrize(("axiom", "rule", "reading"), list(product(AXIOMS, RULES, READINGS)))
def test_the_search_and_the_shipped_witnesses_rebuild_both_columns(axiom, rule, reading):
    holds = expected(axiom, rule, reading)
    found = pbnb.search(rule, axiom, reading, tries=300 if holds else 5000)
    shipped = pbnb.counterexample(rule, axiom, reading)
    assert (found.election is None, shipped is None) == (holds, holds)
    if holds:
        assert str(found).startswith("Found no counterexample in 300 random elections")
        return
    for election in (found.election, shipped):
        confirm(pbnb.check(election, rule, axiom, reading), election)
        assert len(election.projects) + election.voter_count <= 7


def test_the_claims_are_table_1_and_14_of_its_18_ticks_fail_as_printed():
    cells = list(product(AXIOMS, RULES))
    assert all(AXIOMS[a].claimed(r) == expected(a, r, "narrow") for a, r in cells)
    refuted = [pbnb.counterexample(r, a) for a, r in cells if AXIOMS[a].claimed(r)]
    assert (len(refuted), len(list(filter(None, refuted)))) == (18, 14)


def test_a_search_is_seeded_reports_progress_and_can_be_stopped():
    runs = [pbnb.search("cost", "shrink-resistant", seed=seed) for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]
    seen = []
    stopped = pbnb.search("distance", "range-abiding", progress=lambda n: seen.append(n) or n == 7)
    assert (seen, stopped.tried, stopped.election) == (list(range(1, 8)), 7, None)


def test_a_misspelt_rule_is_not_said_to_have_no_counterexample():
    with pytest.raises(pbnb.InputError, match="unknown rule 'cots'"):
        pbnb.counterexample("cots", "range-abiding")


def test_a_rule_of_ones_own_can_be_searched():
    found = pbnb.search(lambda cost, low, high: cost, "range-abiding", "narrow")
    assert found.verdict.status == "violated"
