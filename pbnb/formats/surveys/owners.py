"""Whose each row of long ballots is. All of a voter's rows make one ballot."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from pbnb.arrays import Array
from pbnb.errors import InputError, quote
from pbnb.formats.grid import some, words
from pbnb.formats.surveys import voters
from pbnb.formats.surveys.account import Account, Question, rows_named
from pbnb.formats.surveys.body import Body, Column
from pbnb.formats.surveys.wording import without_emails
from pbnb.steps import Reading


class Owners:
    """Tells voters apart by the best column that each row fills."""

    def __init__(self, body: Body, kinds: Sequence[str], voter: Column) -> None:
        self._body, self._kinds, self._voter = body, kinds, voter
        of = partial(voters.of_kinds, body, kinds)
        self.proofs = of("email", "user")
        self.names = [voter] if kinds[voter.at] in ("", "voter", "id") else of("name")
        self._ids = [column for column in of("id") if column is not voter][:1]

    def find(self, kept: Array, account: Account, notices: list[str]) -> Reading[Array]:
        """A number for each row that is the same for one voter's."""
        body, voter, table = self._body, self._voter, self._body.table
        exact = table.grid.verbatim
        spelling = words if exact else lambda cell: table.text(cell).casefold()
        person = yield from voters.keyed(voter, spelling)
        for column in self.names if voter in self.names else ():
            if column is not voter:
                person = voters.paired(person, (yield from voters.keyed(column, spelling)))
        unnamed = np.zeros(len(kept), bool) if exact else ~voter.where(voters.name_key)
        for column in self._ids:  # the response's id tells anonymous voters apart
            keys = yield from voters.keyed(column, voters.name_key)
            person = np.where(unnamed & (keys > 0), keys + person.max(initial=0), person)
            unnamed &= keys == 0
        names = yield from voters.full_names(body, self.names if self.proofs else ())
        for column in reversed(self.proofs):
            addresses = self._kinds[column.at] == "email" and any(
                "@" in words(cell) for cell in column.values
            )
            keys = yield from voters.keyed(
                column, voters.email_key if addresses else voters.name_key
            )
            # An address may stand in only the first of a voter's rows.
            pairs = np.unique(np.column_stack([person, keys])[(keys > 0) & (person > 0)], axis=0)
            only = np.zeros(person.max(initial=0) + 1, int)
            only[pairs[:, 0]] = pairs[:, 1]
            only[np.bincount(pairs[:, 0], minlength=len(only)) > 1] = 0
            keys = np.where(keys > 0, keys, only[person])
            if self._is_shared(column, keys, names * kept, account):
                keys = np.where(keys > 0, voters.paired(keys, names), 0)
            person = np.where(keys > 0, keys + len(only), person)
            unnamed &= keys == 0
        if (nameless := kept & ((person == 0) | (exact & ~voter.filled))).any():
            raise InputError(f"{body.place(int(nameless.argmax()))}, voter: it must not be empty.")
        if len(numbers := body.numbers[kept & unnamed].tolist()) > len(set(person[kept & unnamed])):
            notices.append(
                f"{table.grid.name}: {rows_named(numbers)} name nobody. Those with the same words "
                "for a name were read as one voter's."
            )
        return person

    def _is_shared(self, column: Column, keys: Array, names: Array, account: Account) -> bool:
        """Ask if an address or an id stands beside several names."""
        rows = np.flatnonzero((keys > 0) & (names > 0))
        _, starts, inverse = np.unique(keys[rows], return_index=True, return_inverse=True)
        firsts = rows[starts][inverse]
        if not (differs := names[rows] != names[firsts]).any():
            return False
        row, first = int(rows[differs][0]), int(firsts[differs][0])
        one, other = (
            quote(without_emails(" ".join(words(c.cell(at)) for c in self.names).strip()))
            for at in (row, first)
        )
        text = f"{one} has the same entry here as {other}, in row {self._body.numbers[first]}."
        options = {
            "apart": "different names are different voters",
            "one": "the same entry is one voter, under any name",
        }
        advice = "Give one voter one name, and each voter an entry of their own."
        place = self._body.place(row, column.at)
        return account.ask(Question(f"repeat {column.at}", place, text, options, advice)) != "one"

    def note_spellings(self, rows: Array, firsts: Array, notices: list[str]) -> None:
        """Say where only case or spacing set a row's name apart from that in its ballot's first."""
        table, voter = self._body.table, self._voter
        differs = voter.codes[rows] != voter.codes[firsts]
        pairs = zip(
            voter.codes[rows[differs]].tolist(), voter.codes[firsts[differs]].tolist(), strict=True
        )
        spelt = ([table.text(voter.values[code]) for code in pair] for pair in dict.fromkeys(pairs))
        if respelt := [f"{quote(a)} as {quote(b)}" for a, b in spelt if a != b and "@" not in a]:
            listed = some(list(dict.fromkeys(respelt)))
            notices.append(f"{table.grid.name}: read the voter {listed}.")
