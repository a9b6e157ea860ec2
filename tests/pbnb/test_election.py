import dataclasses
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

import pbnb
from pbnb import Election, Project
from tests.oracle import RULES

PARK = {"park": [20, 50]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, PARK), "budget: -1 is negative"),
        (("80", PARK), "budget: expected a number"),
        ((True, PARK), "budget: expected a number"),
        ((float("nan"), PARK), "budget: expected a finite number"),
        ((10**19, PARK), "budget: the amount is past the limit"),
        ((Decimal("1e-999999999"), PARK), "more than 6 decimal places"),
        ((Fraction(1, 3), PARK), "more than 6 decimal places"),
        ((80, {"park": [20, 20]}), "'park', degree 2: the cost 20 repeats"),
        ((80, {"park": [50, 20]}), "'park', degree 2: costs must increase"),
        ((80, {"park": [0, 20]}), "'park', degree 1: .* more than 0"),
        ((80, {"park": [-5]}), "'park', degree 1: -5 is negative"),
        ((80, {"park": 20}), "'park': expected a list of costs"),
        ((80, {"park": range(1, 200)}), "'park': 199 degrees is past the limit"),
        ((80, {" ": [1]}), "project id: it must not be empty"),
        ((80, {"a\x1b[2J": [1]}), "control character"),
        ((80, {str(n): [1] for n in range(5001)}), "5,001 projects is past the limit"),
        ((80, [Project("a", (1,))] * 2), "'a' is used twice"),
        ((80, PARK, {"v": {"pool": (0, 0)}}), "ballot of 'v': unknown project 'pool'"),
        ((80, PARK, {"v": {"park": (0, 30)}}), "'v', project 'park': 30 is no degree's cost"),
        ((80, PARK, {"v": {"park": (50, 20)}}), "'park': the low bound 50 is above the high bound"),
        ((80, PARK, {"v": {"park": (20,)}}), r"'park': expected \[low, high\]"),
        ((80, PARK, {"v": ["park"]}), "ballot of 'v': expected a mapping"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(arguments, message):
    with pytest.raises(pbnb.PbnbError, match=message):
        Election(*arguments)


@pytest.mark.parametrize("count", [0, -1, 1.5, True, "2", 10**13])
def test_a_bloc_is_a_whole_number_of_voters(count):
    with pytest.raises(pbnb.PbnbError, match="ballot of 'v'"):
        Election(80, PARK, {"v": {}}, counts={"v": count})


@pytest.mark.parametrize(
    ("election", "spent"),
    [
        (Election(80, PARK), 0),
        (Election(80, {}, {"v": {}}), 0),
        (Election(0, PARK, {"v": {"park": (50, 50)}}), 0),
        (Election(10**18, PARK, {"v": {"park": (50, 50)}}), 50),
    ],
)
@pytest.mark.parametrize("method", ["exact", "dp", "scaled-dp", "exhaustive", "fptas"])
def test_empty_and_unlimited_elections_are_ordinary(election, spent, method):
    assert [o.spent for o in pbnb.solve_all(election, method).values()] == [spent] * 4


def test_money_is_exact_in_the_units_that_were_written():
    ballots = {"v": {"a": (0, 0.1), "b": (0, Decimal("0.20"))}}
    with localcontext(prec=1):
        outcome = pbnb.solve(Election(0.3, {"a": [0.1], "b": np.array([0.2])}, ballots), "cost")
    assert outcome.costs == {"a": Decimal("0.1"), "b": Decimal("0.2")}
    assert outcome.score == outcome.spent == Decimal("0.3")
    assert type(Election(4000.0, {}).budget) is int


def test_sums_past_64_bits_do_not_wrap_or_round():
    big = 10**18
    projects = {f"p{j}": [big - j] for j in range(12)} | {"small": [Decimal("0.000001")]}
    ballots = {"all": {id: (0, costs[0]) for id, costs in projects.items()}}
    outcome = pbnb.solve(Election(big, projects, ballots, counts={"all": 10**12}), "cost")
    assert (outcome.score, outcome.degrees["p0"], outcome.spent) == (10**30, 1, big)


@pytest.mark.parametrize("rule", RULES)
def test_a_bloc_is_that_many_voters(rule):
    ballots = {"a": {"park": (20, 20)}, "b": {"park": (50, 50)}}
    bloc = Election(80, PARK, ballots, counts={"a": 3})
    apart = Election(80, PARK, ballots | {"a2": ballots["a"], "a3": ballots["a"]})
    assert pbnb.degree_scores(bloc, rule) == pbnb.degree_scores(apart, rule)


def test_an_election_is_an_immutable_value():
    first, second = (Election(80, PARK, {"v": {"park": (0, 20)}}) for _ in range(2))
    assert first == second
    assert hash(first) == hash(second)
    assert first != Election(80, PARK, {"v": {"park": (20, 20)}})
    assert first.ballot("v") == {"park": (0, 20)}
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.budget = 1


def test_a_cell_value_shows_names_as_text():
    name = "<img src=x onerror=alert(1)> $x$"
    election = Election(5, {name: [2, 5]}, {name: {name: (2, 2)}}, name=name)
    values = [election, pbnb.solve(election, "cost"), pbnb.solve_all(election)]
    values += [pbnb.ties(election, "capped"), pbnb.dp_table(election, "cost")]
    values += [pbnb.check(election, "cost", "degree-efficient")]
    for html in (value._repr_html_() for value in values):
        assert "&lt;img src=x" in html
        assert "<img" not in html
        assert "$x$" not in html
