import csv
import os
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pbnb
from pbnb.formats import exports, links

AWKWARD = [
    "=1+1",
    "#N/A",
    "a",
    "A",
    " a",
    "007",
    "yes",
    "voter",
    "Total",
    "1.234",
    "_x005F_",
    "a\nb",
    "5",
]
letters = st.characters(exclude_categories=["Cc", "Cs"], exclude_characters="\ufffe\uffff")
texts = st.sampled_from(AWKWARD) | st.text(letters, max_size=6)
names = texts.filter(str.strip)
money = (
    st.integers(1, 9)
    | st.decimals(Decimal("0.001"), 10**17, places=3)
    | st.decimals(1, 9, places=6)
)


@st.composite
def elections(draw):
    projects = []
    for id in draw(st.lists(names, max_size=4, unique=True)):
        costs = sorted(draw(st.sets(money, max_size=3)))
        labels = [draw(texts) for _ in costs] if draw(st.booleans()) else ()
        projects.append(
            pbnb.Project(id, costs, draw(texts), labels, draw(st.none() | st.booleans()))
        )
    ballots = {
        voter: {p.id: sorted(draw(st.sampled_from(p.amounts)) for _ in "lh") for p in projects}
        for voter in draw(st.lists(names, max_size=4, unique=True))
    }
    counts = {voter: draw(st.sampled_from([1, 1, 7, 10**11])) for voter in ballots}
    words = {"name": draw(texts), "currency": draw(texts)}
    election = pbnb.Election(draw(money | st.just(0)), projects, ballots, counts=counts, **words)
    return election._replace(synthetic=draw(st.booleans()))


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@settings(max_examples=150)
@given(election=elections())
def test_save_then_load_returns_the_same_election(tmp_path_factory, suffix, election):
    path = tmp_path_factory.getbasetemp() / f"election{suffix}"
    pbnb.save(election, path)
    loaded = pbnb.load(path)
    assert (loaded.projects, loaded.voters) == (election.projects, election.voters)
    assert loaded == election


@given(elections())
def test_a_link_returns_the_same_election(election):
    assert links.decode(links.encode(election)) == election


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    pbnb.save(pbnb.example(), tmp_path / "e.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(pbnb.PbnbError, match=r"e\.json: cannot write it: No space"):
        pbnb.save(pbnb.example("ties"), tmp_path / "e.json")
    assert os.listdir(tmp_path) == ["e.json"]
    assert pbnb.load(tmp_path / "e.json") == pbnb.example()


@pytest.mark.parametrize(
    ("name", "message"), [("e.csv", "must end in"), ("no/e.json", "cannot write")]
)
def test_a_bad_path_is_refused(tmp_path, name, message):
    with pytest.raises(pbnb.InputError, match=message):
        pbnb.save(pbnb.example(), tmp_path / name)


def test_no_export_holds_a_formula(tmp_path):
    project = pbnb.Project("=1+1", (2,), "@SUM(1)", ("-2+3",))
    election = pbnb.Election(5, [project], {"=A1": {"=1+1": (0, 2)}}, name="+1")
    pbnb.save(election, tmp_path / "e.xlsx")
    cells = [
        c for sheet in openpyxl.load_workbook(tmp_path / "e.xlsx") for row in sheet for c in row
    ]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
    text = exports.outcomes_csv([pbnb.solve(election, "cost")]).decode("utf-8-sig")
    assert list(csv.reader(text.splitlines()))[1] == [
        *("'+1", "cost", "exact", "", "2", "2"),
        *("'=1+1", "'@SUM(1)", "1", "'-2+3", "2"),
    ]
