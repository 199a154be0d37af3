"""The files of tests/field give the digests that the program gives."""

import csv
import json
import shlex
from pathlib import Path

import lop_compare as lop
import pytest
from lop_compare import _core
from lop_compare._keywords import keywords

FIELD = Path(__file__).parents[2] / "tests/field"
with open(FIELD / "DIGESTS.tsv", encoding="utf-8", newline="") as pins:
    PINS = list(csv.DictReader(pins, delimiter="\t", quoting=csv.QUOTE_NONE))

pytestmark = pytest.mark.filterwarnings("ignore::lop_compare.DataWarning")


@pytest.mark.parametrize("pin", PINS, ids=lambda pin: pin["file"])
def test_a_file_keeps_its_digest(pin):
    instance = lop.read(FIELD / pin["file"], **keywords(shlex.split(pin["flags"])))
    search = _core.Search("{}", None)
    document = json.loads(search.compare([("pin", instance._core)], ["borda"], 1))
    assert document["instances"][0]["digest"].startswith(pin["digest"])
