"""The paper's approximation schemes: round the scores down, so that the table is narrow."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from pbnb.arrays import integer_type
from pbnb.solvers.knapsack import Knapsack


def largest_affordable(knapsack: Knapsack) -> int:
    """M, the largest score of a degree that fits the budget."""
    return int(knapsack.scores[knapsack.affordable].max(initial=0))


def largest(knapsack: Knapsack) -> int:
    """q_m, the largest score of any degree."""
    return int(knapsack.scores.max(initial=0))


def least_total(knapsack: Knapsack) -> int:
    """q_σ, the sum of each project's least score over all its degrees."""
    return int(knapsack.scores.min(axis=1).sum())


def step(knapsack: Knapsack, epsilon: Fraction) -> Fraction:
    """The score that one rounded point stands for: ε·M/m, or ε·q_σ/m. 0 where undefined."""
    scale = least_total(knapsack) if knapsack.minimise else largest_affordable(knapsack)
    return epsilon * scale / max(len(knapsack.sizes), 1)


def rounded(knapsack: Knapsack, unit: Fraction) -> Knapsack:
    """The knapsack with scores in whole units, and without the degrees that can never fit."""
    sizes = knapsack.affordable.sum(axis=1)
    kept = np.minimum(np.arange(knapsack.costs.shape[1]), sizes[:, None] - 1)
    costs, scores = (np.take_along_axis(t, kept, 1) for t in (knapsack.costs, knapsack.scores))
    scores = scores.astype(object) * unit.denominator // unit.numerator
    scores = scores.astype(integer_type(scores.max(axis=1).sum()))
    budget = min(knapsack.budget, int(costs[:, -1].sum()))
    return replace(knapsack, costs=costs, scores=scores, sizes=sizes, budget=budget)
