"""The exact solver on knapsacks too large for brute force, beside the table and each other."""

import random
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pytest

import pbnb
from pbnb.solvers import dp, exact, exhaustive, ties
from pbnb.solvers.frontier import Meter
from pbnb.solvers.knapsack import Knapsack

FAMILIES = {
    "uncorrelated": lambda rng, costs: rng.integers(0, 60, costs.shape),
    "few values": lambda rng, costs: rng.integers(0, 3, costs.shape),
    "weakly correlated": lambda rng, costs: costs + rng.integers(0, 4, costs.shape),
    "strongly correlated": lambda rng, costs: costs + 5 * (costs > 0),
    "subset-sum": lambda rng, costs: costs,
}


def knapsack(family, seed, projects, minimise=False):
    rng = np.random.default_rng(seed)
    steps = rng.integers(1, 30, (projects, rng.integers(1, 5)))
    costs = np.hstack([np.zeros((projects, 1), int), steps.cumsum(axis=1)])
    scores = FAMILIES[family](rng, costs)
    scores = scores.max() - scores if minimise else scores
    budget = int(rng.integers(costs[:, -1].sum() + 1))
    return Knapsack(costs, scores, np.full(projects, costs.shape[1]), budget, minimise)


def subset_sum(projects, seed=0):
    rng = random.Random(seed)
    costs = {f"p{j}": rng.randrange(10**11, 10**12) for j in range(projects)}
    return pbnb.reduce_to_cost(sum(costs.values()) // 2, costs, {"all": set(costs)})


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("minimise", [False, True])
def test_exact_agrees_with_the_table_on_the_tie_break(family, minimise):
    for seed in range(40):
        problem = knapsack(family, seed, 60, minimise)
        assert exact.solve(problem).tolist() == dp.fill(problem, "dp", "").degrees.tolist(), seed


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("scale", [10**13, 10**25])
def test_differences_that_floats_cannot_see_still_decide(family, scale):
    for seed in range(15):
        small = knapsack(family, seed, 7)
        noise = np.random.default_rng(seed).integers(0, 2, small.scores.shape)
        scores = small.scores.astype(object if scale > 10**15 else int) * scale + noise
        problem = replace(small, scores=scores)
        assert exact.solve(problem).tolist() == exhaustive.solve(problem).tolist(), seed


@pytest.mark.parametrize("family", FAMILIES)
def test_the_work_does_not_follow_the_size_of_the_numbers(family):
    small, meters = knapsack(family, 1, 40), (Meter(), Meter())
    large = replace(
        small, costs=small.costs << 20, scores=small.scores << 20, budget=small.budget << 20
    )
    assert exact.solve(small, meters[0]).tolist() == exact.solve(large, meters[1]).tolist()
    assert meters[0].used == meters[1].used


@pytest.mark.parametrize("family", ["few values", "subset-sum"])
def test_ties_come_in_order_from_a_large_knapsack(family):
    problem = knapsack(family, 3, 40)
    winner = exact.solve(problem)
    found = list(islice(ties.selected(problem, winner, Meter()), 30))
    keys = [(problem.cost(tie), tie[::-1].tolist()) for tie in found]
    assert found[0].tolist() == winner.tolist()
    assert {problem.score(tie) for tie in found} == {problem.score(winner)}
    assert len(keys) == 30
    assert all(a < b for a, b in pairwise(keys))


def test_every_budget_lists_each_winner_once():
    problem = knapsack("uncorrelated", 5, 6)
    each = {tuple(exact.solve(replace(problem, budget=b))): None for b in range(problem.budget + 1)}
    assert list(map(tuple, exact.every_budget(problem, Meter()))) == list(each)


def test_subset_sum_of_25_projects_is_solved():
    election = subset_sum(25)
    assert (
        pbnb.solve(election, "cost").degrees == pbnb.solve(election, "cost", "exhaustive").degrees
    )


def test_a_larger_subset_sum_is_refused_with_the_reason():
    with pytest.raises(pbnb.TooLargeError, match=r"bound of .* subset-sum\. Use the method fptas"):
        pbnb.solve(subset_sum(80), "cost")
