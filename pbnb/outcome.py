"""What a rule returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import overload

from pbnb import display
from pbnb.election import Election
from pbnb.money import Money, counted, show


@dataclass(frozen=True)
class Outcome:
    """An allocation under a rule. `degrees` and `costs` hold every project, by id."""

    rule: str
    degrees: dict[str, int]
    costs: dict[str, Money]
    score: Money
    spent: Money
    method: str
    epsilon: Fraction | None  # set when the method is fptas
    note: str  # set when the method is not the one that was asked for
    election: Election = field(repr=False, compare=False)

    def _repr_html_(self) -> str:
        method = self.method + (f", ε = {float(self.epsilon):g}" if self.epsilon else "")
        caption = f"{self.rule} ({method}): score {show(self.score)}, spent {show(self.spent)}."
        return _side_by_side(f"{caption} {self.note}", {"Funded at": self}, totals=False)


class Outcomes(dict[str, Outcome]):
    """Each rule's outcome, by the rule's name."""

    def _repr_html_(self) -> str:
        return _side_by_side("What each rule funds", self)


@dataclass(frozen=True)
class Ties(Sequence[Outcome]):
    """Selected allocations in tie-break order. `truncated` says that there are more."""

    outcomes: tuple[Outcome, ...]
    truncated: bool

    @overload
    def __getitem__(self, at: int) -> Outcome: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Outcome]: ...
    def __getitem__(self, at: int | slice) -> Outcome | Sequence[Outcome]:
        return self.outcomes[at]

    def __len__(self) -> int:
        return len(self.outcomes)

    def _repr_html_(self) -> str:
        caption = ("More than " if self.truncated else "") + counted(len(self), "allocation")
        caption += " selected" + ("; the first 8 are" if len(self) > 8 else "")
        return _side_by_side(caption, {f"No. {n}": tie for n, tie in enumerate(self[:8], 1)})


def _side_by_side(caption: str, outcomes: dict[str, Outcome], totals: bool = True) -> str:
    columns = list(outcomes.values())
    if not columns:
        return display.table(caption, (), ())
    election = columns[0].election
    rows = [
        [project.title, *(project.describe(o.degrees[project.id]) for o in columns)]
        for project in election.projects
        if any(o.degrees[project.id] for o in columns) or len(election.projects) <= 12
    ]
    if totals:
        rows[:0] = [
            ["Score", *(show(o.score) for o in columns)],
            ["Spent", *(show(o.spent) for o in columns)],
        ]
    caption += " (synthetic election)" if election.synthetic else ""
    return display.table(caption, ["Project", *outcomes], rows)
