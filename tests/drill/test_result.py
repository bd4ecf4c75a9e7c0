import pytest

from par_voice.drill.folder import Label
from par_voice.drill.result import advice_for, result_page
from par_voice.drill.tally import Share
from par_voice.incident.terms.roster import Roster, Unit
from tests.drill.reader import Reader


def advice(reader):
    return " ".join(advice_for(reader.folder.path, reader.folder.drill))


@pytest.mark.parametrize(
    ("share", "interval"),
    [(Share(20, 20), (83, 100)), (Share(0, 20), (0, 17)), (Share(81, 263), (25, 37))],
)
def test_an_interval_is_wilsons_rounded_outwards(share, interval):
    assert share.interval == interval


@pytest.mark.parametrize(("level", "words"), [(3, "volume down"), (0.01, "volume up")])
def test_it_says_which_way_to_turn_the_volume(tmp_path, level, words):
    (reader := Reader(tmp_path, 2)).read_to(level=level)
    assert words in advice(reader)


def test_a_good_drill_calls_for_no_change(tmp_path):
    (reader := Reader(tmp_path, 3, label=Label(mask=True))).read_to()
    assert advice(reader).startswith("Nothing in these lines calls for a change. Only 3 lines")


@pytest.mark.parametrize(
    ("heard", "words"),
    [
        ("Quince twenty two", 'heard as "Quince 22". Add that to its aliases'),
        ("Quint twenty nine", 'Say it digit by digit: "Quint two two"'),
    ],
)
def test_it_says_what_to_do_about_a_call_sign(tmp_path, heard, words):
    reader = Reader(tmp_path, 2, roster=Roster((Unit("Quint 22", 3),)))
    reader.read_to(text=f"{heard} is calling, we have a PAR of three I think")
    assert words in advice(reader)


def test_it_names_call_signs_that_sound_alike(tmp_path):
    reader = Reader(tmp_path, 1, roster=Roster((Unit("Engine 13", 3), Unit("Engine 30", 3))))
    assert '"Engine one three" and "Engine three zero"' in advice(reader)


def test_the_page_plays_each_miss_and_compares_with_the_drill_before(tmp_path):
    Reader(tmp_path / "before", 10).read_to()
    reader = Reader(tmp_path / "today", 2, label=Label("<b>Ames</b>", mask=True))
    reader.read_to(text="Somebody said <script> over the air")
    page = result_page(reader.folder.path)
    assert page.count('src="data:audio/mpeg;base64,') == 2
    assert "This drill did worse than the last." in page
    assert "10 of 10" in page
    assert "&lt;b&gt;Ames&lt;/b&gt;, mask on" in page
    assert "<script>" not in page
    assert "This is the first." in result_page(tmp_path / "before")
