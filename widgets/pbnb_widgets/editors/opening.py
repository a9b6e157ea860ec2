"""The Open button. A large file is read in slices, while the page goes on answering."""

from collections.abc import Sequence
from functools import partial

from pbnb.election import Election
from pbnb.formats.files import Source, read_sources
from pbnb.money import counted
from pbnb_widgets import controls
from pbnb_widgets.dom import Child, Node, h
from pbnb_widgets.jobs import Job
from pbnb_widgets.state import State


class Opening:
    """Reads uploaded files. The current election stays until the whole new one is there."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._reading: tuple[Sequence[Source], Job[int, Election]] | None = None
        self._opened: tuple[Sequence[Source], Election] | None = None

    def _open(self, sources: Sequence[Source]) -> None:
        work = read_sources(sources, self.state.election, self.state.approvals)
        self._reading = sources, Job(work)
        self._continue()

    def _continue(self) -> None:
        reading, self._reading = self._reading, None  # a refusal ends it too
        if reading:
            sources, job = reading
            if (election := job.advance(0.3).result) is None:
                self._reading = reading
            else:
                self.state.open(election)
                self._opened = None if self.state.approvals_only else (sources, election)

    def again(self) -> None:
        """Read the files anew with the chosen meaning of an approval, unless that loses edits."""
        if self._reading:
            self._open(self._reading[0])
        elif self._opened and self._opened[1] is self.state.election:
            self._open(self._opened[0])

    def button(self) -> Node:
        """It takes one election, or a file of projects with one of ballots."""
        accept = ".json,.pb,.csv,.tsv,.txt,.xlsx"
        box = h("input", key="open", on=self._open, type="file", multiple=True, accept=accept)
        tip = "JSON, Pabulib, xlsx, or CSV files of projects and ballots"
        return h("label.open", "Open", box, title=tip)

    def progress(self) -> Child:
        """How far the reading is."""
        if not self._reading:
            return None
        sources, job = self._reading
        return h(
            "div.line.note",
            controls.button("reading:stop", "Stop", partial(setattr, self, "_reading", None)),
            h("progress", aria_label="Reading"),
            f"Reading {' and '.join(source.name for source in sources)}: "
            f"{counted(max(job.steps, default=0), 'ballot')} so far",
            controls.tick("reading", self._continue),
        )
