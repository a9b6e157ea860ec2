import math
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

import pbnb
from tests import oracle
from tests.oracle import RULES, degrees_of

EXACT = ["exact", "dp", "scaled-dp", "exhaustive"]


@pytest.mark.parametrize("rule", RULES)
def test_every_exact_method_returns_the_brute_force_winner(rule):
    for seed in range(250):
        toy = oracle.toy(seed, most=(4, 9, 60)[seed % 3])
        winner = toy.selected(rule)[0]
        for method in EXACT:
            outcome = pbnb.solve(toy.election(), rule, method)
            assert degrees_of(outcome) == winner, (seed, method)
            assert (outcome.score, outcome.spent) == (toy.score(rule, winner), toy.spend(winner))
            assert outcome.method == method


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("most", [3, 9, 10**18])
def test_ties_and_winning_degrees_are_those_of_brute_force(rule, most):
    for seed in range(80):
        toy = oracle.toy(seed, projects=5, most=most)
        toy.budget = min(toy.budget, 10**18)
        election, selected = toy.election(), toy.selected(rule)
        assert list(map(degrees_of, pbnb.ties(election, rule, 2000))) == selected, seed
        first = pbnb.ties(election, rule, limit=2)
        assert (len(first), first.truncated) == (min(len(selected), 2), len(selected) > 2)
        wins = [sorted(set(column)) for column in zip(*selected, strict=True)]
        assert list(pbnb.winning_degrees(election, rule).values()) == wins


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("epsilon", ["0.1", "0.5", "0.95"])
def test_fptas_keeps_its_guarantee(rule, epsilon):
    lost = 0
    for seed in range(150):
        toy = oracle.toy(seed, most=60, voters=7)
        optimum, outcome = (
            toy.score(rule, toy.selected(rule)[0]),
            pbnb.solve(toy.election(), rule, "fptas", epsilon),
        )
        assert outcome.spent <= toy.budget
        assert outcome.score == toy.score(rule, degrees_of(outcome))
        assert abs(outcome.score - optimum) <= Fraction(epsilon) * optimum
        lost += outcome.score != optimum
    assert lost or epsilon != "0.95"  # or the test would say nothing about rounding


def test_fptas_rounds_exactly():
    # In floats, 3 * 1 / (0.1 * 3) is just under 10.
    election = pbnb.Election(3, {"a": [3]}, {"v": {"a": (0, 3)}})
    assert pbnb.dp_table(election, "cost", "fptas", 0.1).path[-1] == (1, 10)


@pytest.mark.parametrize(
    ("rule", "budget", "cause"), [("distance", 5, "q_σ = 0"), ("cost", 1, "M = 0")]
)
def test_fptas_solves_exactly_and_says_so_where_rounding_is_undefined(rule, budget, cause):
    election = pbnb.Election(budget, {"a": [3]}, {"v": {"a": (3, 3)}})
    outcome = pbnb.solve(election, rule, "fptas")
    assert (outcome.method, outcome.epsilon) == ("exact", None)
    assert cause in outcome.note
    with pytest.raises(pbnb.InputError, match=cause):
        pbnb.dp_table(election, rule, "fptas")


@pytest.mark.parametrize("rule", RULES)
def test_each_table_cell_is_the_least_cost_of_its_score(rule):
    for seed in range(40):
        toy = oracle.toy(seed, projects=3)
        table = pbnb.dp_table(toy.election(), rule)
        for x in range(table.shape[0]):
            least = {}
            for chosen in product(*(range(len(costs)) for costs in toy.costs[:x])):
                y = toy.score(rule, chosen)
                least[y] = min(least.get(y, math.inf), toy.spend(chosen))
            assert {
                y: table[x, y] for y in range(table.shape[1]) if table[x, y] is not None
            } == least
        winner = toy.selected(rule)[0]
        assert table.path == [(x, toy.score(rule, winner[:x])) for x in range(len(winner) + 1)]


def test_the_gcd_narrows_money_tables_only():
    town = pbnb.example()
    plain, scaled = (pbnb.dp_table(town, "cost", method) for method in ("dp", "scaled-dp"))
    assert plain.shape[1] - 1 == 5000 * (scaled.shape[1] - 1)
    assert plain[plain.path[-1]] == 5000 * scaled[scaled.path[-1]]
    assert (
        pbnb.dp_table(town, "cardinal", "scaled-dp").shape == pbnb.dp_table(town, "cardinal").shape
    )


@pytest.mark.parametrize("method", EXACT)
def test_a_utility_of_ones_own_is_solved_by_every_method(method):
    def squared(cost, low, high):
        return (cost - low) ** 2 + 1 if cost <= high else 0

    for seed in range(40):
        toy = oracle.toy(seed)
        toy.costs, toy.budget = [[3 * c for c in row] for row in toy.costs], 3 * toy.budget
        outcome = pbnb.solve(toy.election(), squared, method)
        assert (outcome.rule, degrees_of(outcome)) == ("squared", toy.selected(squared)[0])
        minimised = pbnb.Rule("mine", oracle.VALUES["distance"], minimise=True)
        assert (
            degrees_of(pbnb.solve(toy.election(), minimised, method)) == toy.selected("distance")[0]
        )


def test_a_utility_sees_the_users_own_amounts():
    election = pbnb.Election(5, {"a": [2.5]}, {"v": {"a": (0, 2.5)}})
    assert pbnb.solve(election, lambda c, low, high: c * c, "fptas").score == Decimal("6.25")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["borda"], "unknown rule 'borda'"),
        (["cost", "greedy"], "unknown method 'greedy'"),
        (["cost", "dp", 0.1], "only the method fptas"),
        *((["cost", "fptas", e], "above 0 and below 1") for e in (0, 1, -0.5, "x", "nan", "1/0")),
        ([lambda c, low, high: -1], r"lambda\(0, 0, 50000\), for project 'Park': -1 is negative"),
        ([lambda c, low, high: 1 / c], "it raised ZeroDivisionError"),
        ([lambda c, low, high: None], "expected a number"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(pbnb.InputError, match=message):
        pbnb.solve(pbnb.example(), *arguments)


@pytest.mark.parametrize(
    ("method", "epsilon", "message"),
    [
        ("dp", None, r"dp would need a table of 61 rows by [\d,]+ columns .* Use the method exact"),
        ("scaled-dp", None, "scaled-dp would need a table .* Use the method exact"),
        ("fptas", 1e-6, "fptas would need a table .* Use a larger epsilon"),
        ("exhaustive", None, r"would try about 10\^36 allocations.* Use the method exact"),
    ],
)
def test_a_method_refuses_with_its_size_and_what_to_use(method, epsilon, message):
    election = pbnb.generate(projects=60, voters=500).with_budget(1_000_001)
    with pytest.raises(pbnb.TooLargeError, match=message):
        pbnb.solve(election, "cost", method, epsilon)


def test_parameters():
    ballots = {"a": {"p": (20, 50)}, "b": {"q": (60, 60)}}
    found = pbnb.parameters(pbnb.Election(55, {"p": [20, 50], "q": [60]}, ballots))
    assert (found.m, found.n, found.t_star, found.gcd, found.delta) == (2, 2, 2, 5, 12)
    assert (found.M, found.q_m, found.q_sigma, found.gamma) == (50, 60, 80, Fraction(3, 4))
    assert pbnb.parameters(pbnb.example("approvals")).gamma is None


@pytest.mark.parametrize("seed", range(25))
def test_the_reductions_keep_the_welfare(seed):
    toy = oracle.toy(seed, projects=5, degrees=1)
    costs = {f"p{j}": row[-1] or 1 for j, row in enumerate(toy.costs)}
    approvals = {
        f"v{i}": {f"p{j}" for j, span in enumerate(v) if span[1]} for i, v in enumerate(toy.votes)
    }
    outcomes = [
        {p for p, on in zip(costs, mask, strict=True) if on}
        for mask in product((0, 1), repeat=len(costs))
    ]
    welfare = max(
        sum(costs[p] for liked in approvals.values() for p in liked & funded)
        for funded in outcomes
        if sum(map(costs.get, funded)) <= toy.budget
    )
    as_cost = pbnb.reduce_to_cost(toy.budget, costs, approvals)
    as_distance, z = pbnb.reduce_to_distance(toy.budget, costs, approvals)
    assert pbnb.solve(as_cost, "cost").score == pbnb.solve(as_cost, "capped").score == welfare
    assert pbnb.solve(as_distance, "distance").score == z - welfare
