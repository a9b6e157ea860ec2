"""The model by brute force, voter by voter, sharing no code with pbnb."""

import random
from dataclasses import dataclass, replace
from itertools import product

import pbnb

VALUES = {
    "cardinal": lambda c, low, high: int(low <= c <= high and c != 0),
    "cost": lambda c, low, high: c if low <= c <= high else 0,
    "capped": lambda c, low, high: 0 if c < low else min(c, high),
    "distance": lambda c, low, high: max(low - c, c - high, 0),
}
RULES = list(VALUES)


@dataclass
class Toy:
    """`costs[j][t]` from degree 0, and `votes[i][j]` as (low degree, high degree)."""

    budget: int
    costs: list
    votes: list

    def election(self):
        projects = {f"p{j}": costs[1:] for j, costs in enumerate(self.costs)}
        ballots = {
            f"v{i}": {
                f"p{j}": (self.costs[j][a], self.costs[j][b]) for j, (a, b) in enumerate(vote)
            }
            for i, vote in enumerate(self.votes)
        }
        return pbnb.Election(self.budget, projects, ballots)

    def allocations(self):
        return product(*(range(len(costs)) for costs in self.costs))

    def spend(self, chosen):
        return sum(costs[t] for costs, t in zip(self.costs, chosen, strict=False))

    def score(self, rule, chosen):
        value = VALUES.get(rule, rule)
        return sum(
            value(costs[t], costs[low], costs[high])
            for vote in self.votes
            for costs, t, (low, high) in zip(self.costs, chosen, vote, strict=False)
        )

    def valid(self):
        return [chosen for chosen in self.allocations() if self.spend(chosen) <= self.budget]

    def selected(self, rule):
        """All optimal allocations, in tie-break order."""
        scores = {chosen: self.score(rule, chosen) for chosen in self.valid()}
        best = (min if rule == "distance" else max)(scores.values())
        tied = [chosen for chosen, score in scores.items() if score == best]
        return sorted(tied, key=lambda chosen: (self.spend(chosen), chosen[::-1]))


def toy(seed, projects=4, degrees=3, voters=4, most=9):
    rng = random.Random(seed)
    costs = [
        [0, *sorted({rng.randint(1, most) for _ in range(rng.choice([0, *[degrees] * 3, 1, 2]))})]
        for _ in range(rng.choice([projects, projects, rng.randint(0, projects)]))
    ]
    votes = [
        [tuple(sorted(rng.choices(range(len(row)), k=2))) for row in costs]
        for _ in range(rng.choice([voters, 1, 2, rng.randint(0, voters)]))
    ]
    return Toy(rng.randint(0, sum(row[-1] for row in costs) + 1), costs, votes)


def degrees_of(outcome):
    return tuple(outcome.degrees.values())


def _put(items, at, new):
    return type(items)([*items[:at], new, *items[at + 1 :]])


def violates(toy, rule, axiom, narrow):
    """Each axiom word for word, trying every change and solving again."""
    if not toy.votes:
        return False
    selected, valid, costs, projects = (
        toy.selected(rule),
        toy.valid(),
        toy.costs,
        range(len(toy.costs)),
    )
    tau = [
        [t for t in range(len(costs[j])) if all(v[j][0] <= t <= v[j][1] for v in toy.votes)]
        for j in projects
    ]
    pairs = list(product(selected, projects))

    def degree_efficient():
        wasteful = [any(_put(s, j, s[j] + 1) in valid for j in projects) for s in selected]
        return all(wasteful) if narrow else any(wasteful)

    def shrink_resistant():
        for (s, j), (i, vote) in product(pairs, enumerate(toy.votes)):
            (low, high), d = vote[j], s[j]
            for a, b in product(range(len(costs[j])), repeat=2):
                toward = min(low, d) <= a <= max(low, d) and min(high, d) <= b <= max(high, d)
                if toward and a <= b and (not narrow or low <= d <= high):
                    votes = _put(toy.votes, i, _put(vote, j, (a, b)))
                    if s not in replace(toy, votes=votes).selected(rule):
                        return True
        return False

    def discount_proof():
        for s, j in pairs:
            if s[j] and costs[j][s[j]] - 1 != costs[j][s[j] - 1]:
                cheaper = _put(costs, j, _put(costs[j], s[j], costs[j][s[j]] - 1))
                after = replace(toy, costs=cheaper).selected(rule)
                if all(other[j] != s[j] for other in after) if narrow else s not in after:
                    return True
        return False

    def range_abiding():
        return any(tau[j] and s[j] > tau[j][-1] >= narrow for s, j in pairs)

    def range_converging():
        def nearer(s, other, j):
            floor = costs[j][tau[j][0]]
            return abs(costs[j][other[j]] - floor) < abs(costs[j][s[j]] - floor)

        for budget in range(toy.budget + 1, toy.budget + sum(row[-1] for row in costs) + 2):
            after = replace(toy, budget=budget).selected(rule)
            for s, other in product(selected, after):
                if narrow:
                    premise = all(tau[j] and s[j] < tau[j][0] for j in projects) and s not in after
                    fine = any(other[j] > s[j] for j in projects)
                else:
                    premise = any(tau) and s != other
                    fine = any(tau[j] and (s[j] in tau[j] or nearer(s, other, j)) for j in projects)
                if premise and not fine:
                    return True
        return False

    def range_unanimous():
        agreed = tuple(t[-1] for t in tau if t)
        return (
            all(tau) and agreed in valid and agreed not in selected and (all(agreed) or not narrow)
        )

    def upper_bound_sensitive():
        highs = [max(vote[j][1] for vote in toy.votes) for j in projects]
        return any(s[j] > other[j] > highs[j] >= narrow for s, j in pairs for other in valid)

    def lower_bound_sensitive():
        return any(
            s[j] < other[j] < min(vote[j][0] for vote in toy.votes)
            and (not narrow or _put(s, j, other[j]) == other)
            for s, j in pairs
            for other in valid
        )

    return locals()[axiom.replace("-", "_")]()
