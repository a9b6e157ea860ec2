"""A cost axis for each project: its degrees, the voters' ranges, and each rule's choice."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pbnb.ballots import DEFAULT, Array, Span
from pbnb.display import shorten
from pbnb.election import Election
from pbnb.money import counted, show
from pbnb_widgets.charts.figure import Figure, Rows, brief, labelled

BAND = 62  # pixels for each project
AXIS = 0.58  # where the axis lies in its band
MOST_LINES = 8  # past this many ballots, equal ranges share a line


class _Line(NamedTuple):
    span: Span
    who: str
    width: float
    own: bool


def _lines(election: Election, j: int, ballot: int | None) -> list[_Line]:
    store, ranges = election.store, election.store.ranges[j]
    if len(store.voters) <= MOST_LINES:
        return [
            _Line(ranges.span(i), f"{name} × {n:,}" if n > 1 else name, 2.5, i == ballot)
            for i, (name, n) in enumerate(zip(store.voters, store.counts.tolist(), strict=True))
        ]
    own = DEFAULT if ballot is None else ranges.span(ballot)
    commonest = sorted(ranges.tally, key=lambda span: (span != own, -ranges.tally[span]))
    shown = sorted(commonest[:MOST_LINES])
    most = max(ranges.tally.values(), default=1)
    return [
        _Line(
            span,
            counted(ranges.tally[span], "voter"),
            1 + 2.5 * ranges.tally[span] / most,
            span == own,
        )
        for span in shown
    ]


def _degrees(election: Election, j: int, places: list[float], y: float) -> Rows:
    """Ticks for all degrees, with as many labels as have room, from the top down."""
    project, rows, last = election.projects[j], [], 2.0
    for degree, x in reversed(list(enumerate(places))):
        cost = brief(project.amounts[degree])
        room = last - x > 0.028 * len(cost) + 0.03
        name = shorten(project.label(degree), 12)
        roomy = min(last - x, x - places[max(degree - 1, 0)]) > 0.22
        label = f"{cost} {name}" if name and roomy else cost
        last = x if room else last
        tip = f"Degree {degree}: {project.describe(degree)}"
        rows.append({"x": x, "y": y, "cost": cost * room, "label": label * room, "tip": tip})
    return rows


def figure(
    election: Election,
    choices: Mapping[str, Array | None],
    projects: Sequence[int],
    ballot: int | None = None,
    caption: str = "",
) -> Figure:
    """The chart for some projects. `ballot` is drawn darker. A `caption` replaces the legend."""
    data: dict[str, Rows] = {"names": [], "degrees": [], "ranges": [], "marks": []}
    cut = False
    for band, j in enumerate(projects):
        project, y = election.projects[j], band + AXIS
        places = [float(cost) / float(project.amounts[-1] or 1) for cost in project.amounts]
        approvers = sum(election.store.ranges[j].tally.values())
        tip = f"{project.title}: approved by {counted(approvers, 'voter')}"
        data["names"].append({"y": y, "band": band, "name": shorten(project.title, 60), "tip": tip})
        data["degrees"] += _degrees(election, j, places, y)
        lines = _lines(election, j, ballot)
        cut |= len(election.store.ranges[j].tally) > MOST_LINES
        for n, ((low, high), who, width, own) in enumerate(lines):
            if high:
                pad = 0.006 * (low == high)  # a range of one cost must still show
                bounds = " to ".join(show(project.amounts[degree]) for degree in (low, high))
                data["ranges"].append(
                    {
                        "x": places[low] - pad,
                        "x2": places[high] + pad,
                        "y": y - 0.15 - 0.054 * (len(lines) - 1 - n),
                        "width": width + 0.5 * own,
                        "opacity": 0.95 if own else 0.33,
                        "tip": f"{who}: {bounds}",
                    }
                )
        chosen = {rule: int(d[j]) for rule, d in choices.items() if d is not None}
        crowd, placed = Counter(chosen.values()), Counter[int]()
        for rule, degree in chosen.items():
            shift = 15 * (placed[degree] - (crowd[degree] - 1) / 2)
            placed[degree] += 1
            tip = f"{rule}: {project.title}, {project.describe(degree)}"
            data["marks"].append(
                {"x": places[degree], "y": y, "shift": shift, "rule": rule, "tip": tip}
            )
    params = {"rows": max(len(projects), 1), "rules": list(choices)}
    legend = not caption
    if legend:
        lines_are = "the commonest ranges" if cut else "the voters' ranges"
        caption = f"Each rule's choice. Grey lines are {lines_are}"
        if ballot is not None and election.voters:
            caption += f"; bold is {shorten(election.voters[ballot], 16)}"
    height = BAND * max(len(projects), 1) + (58 if legend else 30)
    return Figure(
        "outcome" if legend else "axes", labelled(caption, election.synthetic), height, data, params
    )
