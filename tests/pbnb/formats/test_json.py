import base64
import zlib
from decimal import Decimal

import pytest

import pbnb
from pbnb import limits
from pbnb.formats import links

# Version 1 as saved files and links hold it. These two must open in every later release.
VERSION_1 = """{"format": "pbnb", "version": 1, "name": "Żory", "currency": "EUR",
 "synthetic": true, "budget": 80.5,
 "projects": [{"id": "park", "name": "Park", "costs": [20, 50], "labels": ["Lawn", "Swings"],
               "selected": true}],
 "ballots": [{"voter": "v1", "count": 3, "ranges": {"park": [20, 50]}}]}
"""
LINK_1 = (
    "v1.eJxNjrFqw0AMhnc_xaHZFKclULpnyxBSOhUPd2fFcXLRFd3ZwRg_Wee-V6U4kGzSJ_F__wSHyBeb4cPAjyMHpYE"
    "BOXWRBK1kI3tBvf79Rh717HtmJD8q3HztFaWR8hFz54Vl7lGQ65sWNfa9elmXhaRzPKHPSdB3YcwEXXOTWj7Dk2Z33"
    "31My-9rVZp1VQsK1mG4MdjaK-nX57WjNoFeEwaJx-ZeYa5V6mwI8ck5xIysmmG1SHrSjm8ys6UW9XNaOj3U81zPxT-"
    "WpFdH"
)


def link(data):
    return "v1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


def test_version_1_opens_whole(load):
    election = load("e.json", VERSION_1)
    assert election.projects == (pbnb.Project("park", (20, 50), "Park", ("Lawn", "Swings"), True),)
    assert (election.name, election.currency, election.synthetic) == ("Żory", "EUR", True)
    assert (election.budget, election.voter_count) == (Decimal("80.5"), 3)
    assert (election.ballot("v1"), election.notices) == ({"park": (20, 50)}, ())
    assert links.decode(LINK_1) == election


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1250"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, line_end):
    data = VERSION_1.replace("\n", line_end).encode(encoding)
    assert load("saved.txt", data) == load("e.json", VERSION_1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "version 2 is newer than this pbnb"),
        ('"version": 1', '"version": true', "expected the version 1"),
        ('"pbnb"', '"other"', "not a pbnb election"),
        ('"budget": 80.5,', "", '"budget" is missing'),
        ('"budget": 80.5', '"budget": 1, "budget": 2', "'budget': it stands twice"),
        ("80.5", "NaN", "budget: expected a finite number"),
        ("80.5", "1e999999", "budget: the amount is past the limit"),
        ("80.5", "9" * 5000, "too many digits"),
        ("80.5", '"80"', "budget: expected a number"),
        ("80.5", "[" * 100_000, "levels of nesting is past the limit"),
        ("80.5,", "80.5", "line 3, column 2: not valid JSON"),
        ('"costs": [20, 50]', '"costs": [20, 20]', "'park', degree 2: the cost 20 repeats"),
        ('["Lawn", "Swings"]', '["Lawn"]', "2 costs but 1 labels"),
        (
            '{"park": [20, 50]}',
            '{"park": [20, 30]}',
            r"ballots\[0\] \(voter 'v1'\).* 30 is no degree",
        ),
        ('{"park": [20, 50]}', '{"pool": [0, 0]}', "unknown project 'pool'"),
        ('{"park": [20, 50]}', "[]", "expected a mapping from project ids"),
        ('"count": 3', '"count": 0', "count: expected a whole number"),
        ('"ballots": [', '"ballots": [{"voter": "v1", "ranges": {}}, ', "already has a ballot"),
        ('"id": "park"', '"id": 7', "project id: expected text"),
    ],
)
def test_a_bad_file_gets_its_name_the_place_and_the_cause(load, old, new, message):
    with pytest.raises(pbnb.PbnbError, match=f"^e.json.*{message}"):
        load("e.json", VERSION_1.replace(old, new))


def test_a_file_that_is_cut_anywhere_is_refused(load):
    data = VERSION_1.strip().encode()
    for size in range(len(data)):
        with pytest.raises(pbnb.InputError, match=r"^e\.json"):
            load("e.json", data[:size])


def test_unknown_keys_get_a_notice_and_brackets_in_text_are_not_nesting(load):
    election = load(
        "e.json", VERSION_1.replace('"count"', '"cuont"').replace("Żory", '\\"' + "[" * 99)
    )
    assert election.notices == ("e.json: ignored the unknown keys 'cuont'.",)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(pbnb.TooLargeError, match=r"huge\.json: .* bytes is past the limit"):
        pbnb.load(tmp_path / "huge.json")


@pytest.mark.parametrize(
    ("fragment", "message"),
    [
        (LINK_1[:-9], "cut off or damaged"),
        ("v1.é!", "cut off or damaged"),
        ("v2" + LINK_1[2:], "version 2 is newer"),
        (link(b" " * 20_000_000), "bytes unpacked is past the limit"),
        ("v1." + "A" * 40_000, "characters is past the limit"),
        (link(b"[]"), "not a pbnb election"),
    ],
    ids=range(6),
)
def test_a_bad_link_is_refused(fragment, message):
    with pytest.raises(pbnb.PbnbError, match=f"^The link.*{message}"):
        links.decode(fragment)


def test_a_class_fits_a_link_and_a_city_does_not():
    lecture = pbnb.generate(projects=8, voters=300)
    assert links.decode(links.encode(lecture)) == lecture
    assert links.encode(pbnb.generate(voters=5000)) is None


def test_whole_numbers_with_a_point_and_accents_in_two_forms(load):
    text = VERSION_1.replace(": 1,", ": 1.0,").replace(": 3,", ": 3.0,").replace('"park"', '"é"', 1)
    election = load("e.json", text.replace('"park"', '"e\u0301"'))
    assert (election.voter_count, election.ballot("v1")) == (3, {"é": (20, 50)})
