"""Telling voters apart, and naming them. An email address is compared and never kept."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from unicodedata import normalize

import numpy as np

from pbnb import limits
from pbnb.arrays import Array
from pbnb.errors import quote
from pbnb.formats.grid import Cell, header_key, words
from pbnb.formats.surveys import wording
from pbnb.formats.surveys.account import Account, Question, rows_named
from pbnb.formats.surveys.body import Body, Column
from pbnb.formats.surveys.header import VOTER
from pbnb.formats.surveys.times import Clock
from pbnb.formats.text import fold, tidy
from pbnb.model.project import UNPRINTABLE, text
from pbnb.steps import ROWS_A_STEP, Reading

STEP = 10 * ROWS_A_STEP


def name_key(cell: Cell) -> str:
    """What is the same in two spellings of a name, or '' if the cell names nobody."""
    name = words(cell)
    key = name.lower() if name.isascii() and name.isalnum() else fold(name)
    if key in wording.ANONYMOUS:
        return ""
    return key if key.isascii() else re.sub(r"[\u0300-\u036f]", "", normalize("NFD", key))


def email_key(cell: Cell) -> str:
    """The address in a cell, or ''."""
    found = "@" in words(cell) and wording.EMAIL.search(tidy(words(cell)[:500]).casefold())
    return found[0].rstrip(".") if found and name_key(found[0].partition("@")[0]) else ""


def keyed(column: Column, key: Callable[[Cell], str]) -> Reading[Array]:
    """A number for each row that is the same where the key is, and 0 where there is none."""
    numbers, found = {"": 0}, []
    for start in range(0, len(column.values), STEP):
        keys = map(key, column.values[start : start + STEP])
        found += [numbers.setdefault(each, len(numbers)) for each in keys]
        yield len(numbers) - 1
    by_row: Array = np.array(found)[column.codes]
    return by_row


def paired(first: Array, second: Array) -> Array:
    """One key from two. It is 0 where both are."""
    pairs = first * (second.max(initial=0) + 1) + second
    return np.unique(np.append(pairs, 0), return_inverse=True)[1][:-1]


def full_names(body: Body, columns: Sequence[Column]) -> Reading[Array]:
    """A key for a name whose parts may stand in several columns."""
    names = np.zeros(len(body.numbers), int)
    for column in columns:
        names = paired(names, (yield from keyed(column, name_key)))
    return names


def of_kinds(body: Body, kinds: Sequence[str], *wanted: str) -> list[Column]:
    """The columns of these kinds, in the order that they are wanted."""
    return [column for kind in wanted for column in body.columns if kinds[column.at] == kind]


def naming_column(body: Body, kinds: Sequence[str]) -> Column | None:
    """The column whose cells become the voters' names."""
    keys = [header_key(cell) for cell in body.table.header]
    ranked = [
        (kind != "voter", VOTER.index(key) if key in VOTER else -1, at)
        for at, (kind, key) in enumerate(zip(kinds, keys, strict=True))
        if kind == "voter" or (kind in ("name", "id") and key in VOTER)
    ]
    return body.columns[min(ranked)[2]] if ranked else None


def named(body: Body, column: Column | None, rows: Array) -> Reading[list[str]]:
    """A different name for the ballot that starts in each of these rows."""
    limits.require(len(rows), limits.BALLOTS, "ballots", body.table.grid.name)
    if column is None:
        return [f"v{n}" for n in range(1, len(rows) + 1)]
    names: dict[str, None] = {}
    exact = body.table.grid.verbatim
    codes, numbers = column.codes[rows].tolist(), body.numbers[rows].tolist()
    for n, (code, number) in enumerate(zip(codes, numbers, strict=True), 1):
        name = body.table.text(column.values[code])
        if "@" in name and not exact and wording.EMAIL.search(name):
            name = f"v{n}"
        if len(name) > limits.TEXT_CHARACTERS or (exact and UNPRINTABLE.search(name)):
            text(name, f"{body.table.place(number)}, voter")
        if not name or name in names:
            stem = f"{name[:200]} (row {number})".strip()
            name = next(s for k in count() if (s := stem + "'" * k) not in names)
        names[name] = None
        if n % STEP == 0:
            yield n
    return list(names)


class Repeats:
    """Keeps one response of each voter. It asks where only a name says that two are the same."""

    def __init__(self, body: Body, kinds: Sequence[str], kept: Array, account: Account) -> None:
        self.body, self.kept, self.account = body, kept, account
        self._of, self._parts = partial(of_kinds, body, kinds), False
        self._naming = naming_column(body, kinds)
        self._clock: Clock | None = None
        self._proofs: list[Array] = []  # keys that tell two rows apart where they differ
        self.joined: dict[int, int] = {}  # row: the earlier row whose ballot it belongs to
        self.used: set[int] = set()  # columns
        self.timed: set[int] = set()  # the column that ordered a voter's responses, if one did

    def resolve(self, one_project_a_row: bool) -> Reading[None]:
        """With `one_project_a_row`, a voter's rows may also be the parts of one ballot."""
        self._parts = one_project_a_row
        voter = [column for column in self._of("voter") if column is self._naming]
        people = voter or self._of("name")
        names = yield from full_names(self.body, people)
        proving = [(c, email_key) for c in self._of("email", "user", "voter", "name")]
        for column, key in [*proving, *((c, name_key) for c in self._of("user"))]:
            if key is name_key or any("@" in words(cell) for cell in column.values):
                keys = yield from keyed(column, key)
                yield from self._by_proof(
                    column, keys, names, "email" if key is email_key else "id"
                )
        if people:
            yield from self._by_name(people[0], names, people)
        for column in self._of("email", "id"):
            keys = yield from keyed(column, lambda c: "" if email_key(c) else name_key(c))
            yield from self._by_name(column, keys, [column], names)
        self.used |= {column.at for column in [*self._of("email", "user"), *people]}

    def _groups(self, keys: Array) -> list[list[int]]:
        rows = np.flatnonzero(self.kept & (keys > 0))
        rows = rows[np.bincount(keys[rows])[keys[rows]] > 1]
        groups: dict[int, list[int]] = {}
        for row, key in zip(rows.tolist(), keys[rows].tolist(), strict=True):
            if row not in self.joined:
                groups.setdefault(key, []).append(row)
        return [group for group in groups.values() if len(group) > 1]

    def _by_proof(self, column: Column, keys: Array, names: Array, what: str) -> Reading[None]:
        voting = int(self.kept.sum())
        title = wording.bare(words(self.body.table.header[column.at]))
        guessed = what == "email" and not (wording.header_kind(title) or "mail" in title)
        numbered = (
            2 * sum(words(cell).isdigit() for cell in column.values) >= len(column.values) - 1
        )
        for n, rows in enumerate(self._groups(keys), 1):
            # An address that many share may be the lecturer's, and a code the whole class's. Two
            # names are enough if it may be a friend's address, or a word in place of a number.
            weak = guessed or (numbered and not words(column.cell(rows[0])).isdigit())
            called = len(set(names[rows].tolist()) - {0})
            shared = called > (1 if weak else 2) or 4 < len(rows) > voting / 2
            disputed = any(len(set(proof[rows].tolist()) - {0}) > 1 for proof in self._proofs)
            last = self._last(rows)
            if shared or disputed or last is None or self._parts:
                self._ask(column, rows, f"the same {what}")
            else:
                self._keep(last, rows)
            if n % 100 == 0:
                yield voting
        self._proofs.append(keys)

    def _by_name(
        self, column: Column, keys: Array, shown: Sequence[Column], names: Array | None = None
    ) -> Reading[None]:
        proofs = self._proofs if names is None else [*self._proofs, names]
        for n, rows in enumerate(self._groups(keys), 1):
            if not any(len(set(proof[rows].tolist()) - {0}) == len(rows) for proof in proofs):
                name = " ".join(tidy(words(each.cell(rows[0]))) for each in shown)
                self._ask(column, rows, quote(wording.without_emails(name.strip())))
            if n % 100 == 0:
                yield int(self.kept.sum())

    def _last(self, rows: Sequence[int]) -> int | None:
        if self._clock is None:
            timed = (c for c in self._of("submitted", "time", "start") if len(c.values) > 1)
            self._clock = Clock(column := next(timed, None))
            self.timed = {column.at} if column else set()
        return self._clock.last(rows)

    def _keep(self, row: int, rows: Sequence[int]) -> None:
        earlier = [other for other in rows if other != row]
        self.kept[earlier] = False
        counts = "the last answer" if row == self._last(rows) else "the chosen answer"
        why = f"the same voter answered again, and {counts} counts"
        self.account.leave_out(why, self.body.numbers[earlier].tolist())

    def _ask(self, column: Column, rows: list[int], who: str) -> None:
        numbers, last = self.body.numbers[rows].tolist(), self._last(rows)
        if (key := f"repeat {numbers[0]} {numbers[-1]} {len(rows)}") in self.account.questions:
            return
        options = {
            str(row): f"one voter: keep row {number}" + ", the last answer" * (row == last)
            for row, number in sorted(zip(rows, numbers, strict=True), key=lambda r: r[0] != last)[
                :9
            ]
        }
        options["apart"] = "different voters: count each"
        if self._parts:
            options["join"] = "one voter, who approves all these projects"
        again = f" It is in {rows_named(numbers[2:])} too." if numbers[2:] else ""
        answer = self.account.ask(
            Question(
                key,
                self.body.place(rows[1], column.at),
                f"{who} already has a ballot, in row {numbers[0]}.{again}",
                options,
                "If it is one voter, delete the earlier row. If not, tell the two apart.",
            )
        )
        if answer == "join":
            self.joined |= dict.fromkeys(rows[1:], rows[0])
        elif answer.isdigit():
            self._keep(int(answer), rows)
