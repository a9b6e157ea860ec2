from collections import Counter

import pytest

import pbnb

KINDS = ["independent", "polarised", "consensus"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_fixes_an_election_that_says_it_is_invented(kind):
    election = pbnb.generate(kind, projects=5, voters=30, degrees=2, seed=4)
    assert election == pbnb.generate(kind, 5, 30, 2, 4)
    assert not election.store.same(pbnb.generate(kind, 5, 30, 2, 5).store)
    assert (len(election.projects), election.voter_count, election.projects[0].top) == (5, 30, 2)
    assert "Invented" in election.name


@pytest.mark.parametrize(("kind", "blocs"), list(zip(KINDS, (0, 2, 1), strict=True)))
def test_each_kind_has_its_number_of_blocs(kind, blocs):
    election = pbnb.generate(kind, voters=400)
    ballots = Counter(str(election.ballot(voter)) for voter in election.voters)
    assert sum(count > 60 for count in ballots.values()) == blocs


def test_a_split_keeps_real_costs_and_approvals_and_is_labelled():
    real = pbnb.generate(degrees=1, voters=50)
    split = pbnb.split_degrees(real, 4, seed=2)
    assert split == pbnb.split_degrees(real, 4, seed=2)
    assert split.projects != pbnb.split_degrees(real, 4, seed=3).projects
    assert [(p.top, p.costs[-1]) for p in split.projects] == [
        (4, p.costs[0]) for p in real.projects
    ]
    assert all(split.ballot(voter).keys() == real.ballot(voter).keys() for voter in real.voters)
    assert "synthetic" in repr(split)
    assert "synthetic" in pbnb.solve_all(split)._repr_html_()


@pytest.mark.parametrize(
    "arguments", [{"kind": "x"}, {"voters": -1}, {"degrees": 0}, {"seed": 0.5}]
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(pbnb.InputError, match=next(iter(arguments))):
        pbnb.generate(**arguments)
