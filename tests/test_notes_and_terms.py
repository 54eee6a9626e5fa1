"""Code goes by a note's kind, sentences are written with the terms, and neither moves a number."""

import copy
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.verdict import reach_verdict
from lifetimes_core.export.cells import cell_text
from lifetimes_core.notes import Note, worded
from lifetimes_core.plots.fit_overview import overview_figures, overview_notes
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.probability import paper_figure
from lifetimes_core.reading import examine_sample
from lifetimes_core.terms import CLINICAL, ENGINEERING
from tests.support import ROOT

ENGINEERING_WORDS = re.compile(r"(?i)\b(units?|fail\w*|running|lives|B10|wear)\b")
RNG = np.random.default_rng(4)
TIMES, DOSES = 100 * RNG.weibull(2, 40), RNG.normal(size=40)
FOLLOWED = lc.Sample(np.minimum(TIMES, 70), TIMES < 70, entry=TIMES.min() * np.full(40, 0.5))


@pytest.mark.parametrize("twin", [copy.deepcopy, lambda note: pickle.loads(pickle.dumps(note))])
def test_a_note_is_a_string_that_keeps_its_kind_and_wordings(twin):
    note = twin(Note(lambda t: f"2 {t.units} left.", "rows_left_out", "changed"))
    assert json.dumps([note]) == '["2 units left."]'
    clinical = twin(worded(note, CLINICAL))
    assert clinical == "2 patients left."
    assert (clinical.kind, clinical.severity) == ("rows_left_out", "changed")
    assert worded(clinical, ENGINEERING) == note


def test_the_readers_notes_say_what_kind_they_are():
    reading = examine_sample(b"hours,status,site id\n0,2,a\n,1,b\n5,2,c\n9,1,d\n7,2,e\n")
    assert {(note.kind, note.severity) for note in reading.notes} == {
        ("guessed_failed", "check"),
        ("rows_left_out", "changed"),
        ("zeros_moved", "changed"),
        ("columns_not_used", "info"),
    }
    assert "zeros_moved" not in [note.kind for note in reading.sample.rounded("down", 1).notes]


def test_every_note_on_an_awkward_file_has_a_kind():
    paths = sorted((ROOT / "tests" / "awkward_files").glob("*.csv"))
    notes = [note for path in paths for note in examine_sample(path).notes]
    assert len({note.kind for note in notes} - {"other"}) > 8
    for note in notes:
        assert note.kind != "other"
        assert (note.severity == "check") == ("Check this" in note)


def test_a_note_made_while_reading_is_worded_later_and_leaves_the_files_words_alone():
    reading = examine_sample(b"days,weight\n5,61.2\n9,55.1\n7,70.4\n")
    said = [worded(note, CLINICAL) for note in reading.notes]
    assert "No column says which patients had the event, so all count as events." in " ".join(said)
    reading = examine_sample(b"days,unit failed\n5,1\n9,0\n7,1\n")
    assert worded(reading.summary, CLINICAL) == (
        "3 patients: 2 with the event, 1 censored; unit failed 1 = event; time from “days”"
    )


@pytest.mark.parametrize(
    ("content", "terms"),
    [
        ("Serial,Hours,Status,Failure mode\nS0,5,Failed,Dead cell\nS1,8,Running,\n", ENGINEERING),
        ("hours,status,Diagnosis\n5,dead,short\n8,alive,\n", ENGINEERING),
        ("hours,failed,connector\n5,1,male\n8,0,female\n", ENGINEERING),
        ("hours,failed,device\n5,1,patient monitor\n8,0,pump\n", ENGINEERING),
        ("PatientID,days,died\n1,5,1\n2,8,0\n", CLINICAL),
        ("time,status,sex,ph.ecog\n5,1,1,0\n8,0,2,1\n", CLINICAL),
        ("weeks,relapse,group\n5,1,placebo\n8,0,6-MP\n", CLINICAL),
    ],
)
def test_clinical_wording_needs_clear_evidence(content, terms):
    assert examine_sample(content.encode()).terms is terms


def test_the_wording_changes_the_words_and_no_number():
    source = lc.fit(FOLLOWED, "weibull").uncertainty()
    plain, clinical = (Outlook(source, bootstrap=0, terms=t) for t in (ENGINEERING, CLINICAL))
    numbers = [[(a.estimate, a.lower, a.upper) for a in o.lives] for o in (plain, clinical)]
    assert numbers[0] == numbers[1]
    assert [c.kind for c in plain.caveats] == [c.kind for c in clinical.caveats] != []
    assert (clinical.lives.b10.label, clinical.lives.b10.meaning) == (
        *("10th percentile", "10% have had the event"),
    )
    assert clinical.lives.mean.brief == "Beyond the data"
    verdict = reach_verdict(lc.compare(FOLLOWED, ["weibull"]), bootstrap=0, terms=CLINICAL)
    assert ENGINEERING_WORDS.search(str(plain))
    for text in (clinical, verdict, FOLLOWED.describe(CLINICAL)):
        assert ENGINEERING_WORDS.findall(str(text)) == []


def test_charts_are_labelled_with_the_terms():
    axis, sample = TimeAxis(terms=CLINICAL), FOLLOWED.replaced(entry=None)
    paper = paper_figure(lc.fit(sample, "weibull").uncertainty(), axis=axis)
    for figure in (paper, *overview_figures(sample, axis=axis).values()):
        layout = figure.layout
        labels = (layout.title, layout.xaxis.title, layout.yaxis.title, *layout.annotations)
        texts = [*(label.text for label in labels), *(trace.name for trace in figure.data)]
        assert ENGINEERING_WORDS.findall(str(texts)) == []
    assert ENGINEERING_WORDS.findall(str(overview_notes(sample, CLINICAL))) == []


def test_percentiles_are_ordinals():
    names = [CLINICAL.life_name(s).split()[0] for s in (0.01, 0.02, 0.11, 0.23, 0.001, 0.5)]
    assert names == ["1st", "2nd", "11th", "23rd", "0.1th", "median"]


def test_a_regression_finds_its_rows_whatever_the_notes_say():
    count, table = np.r_[1, 0, np.ones(38)], pd.DataFrame({"dose": DOSES})
    silent = lc.Sample(TIMES, count=count).replaced(notes=())
    right = lc.regress(lc.Sample(TIMES[count > 0]), table[count > 0], "weibull")
    assert lc.regress(silent, table, "weibull").loglik == pytest.approx(right.loglik)


def test_covariates_are_not_paired_with_the_wrong_rows_after_the_reader_left_one_out():
    table = pd.DataFrame({"hours": np.r_[np.nan, TIMES[1:]], "dose": DOSES})
    with pytest.raises(lc.DataError, match="row for row"):
        lc.regress(lc.read_sample(table, time="hours"), table[["dose"]], "weibull")


def test_a_cell_does_not_round_a_p_value_onto_a_level():
    assert cell_text(0.0496, "Bootstrap p-value") == "0.0496"
    assert [cell_text(p, "Textbook KS p") for p in (0.31, 0.04996, 1e-9)] == [
        *("0.3100", "0.04996", "< 0.001")
    ]


def test_why_there_is_no_fit_is_worded_too():
    censored = lc.Sample([5, 9], [0, 0])
    with pytest.raises(lc.DataError, match="all 2 units are still running") as caught:
        lc.fit(censored, "weibull")
    error = pickle.loads(pickle.dumps(caught.value))
    assert worded(str(error), CLINICAL).startswith("There are no events: all 2 patients are cens")


def test_every_result_gives_notes_with_a_kind():
    modes = lc.Sample(TIMES[:9], mode=[*"aaaaaab", None, None], count=[0, *[1] * 8])
    fit = lc.fit(FOLLOWED.subset(slice(8)), "weibull")
    results = [
        *(modes, lc.fit_modes(modes), fit.uncertainty("wald"), fit.goodness_of_fit(0)),
        *(lc.regress(FOLLOWED, {"dose": DOSES}, "cox").at({"dose": 9}),),
        *(
            lc.Fleet(list("aabb"), [1, 5, 2, 6], [1, 1, 1, 0]),
            lc.average(lc.Sample([5, 5], [1, 0])),
        ),
    ]
    for result in results:
        assert result.notes, result
        assert "other" not in {note.kind for note in result.notes}
