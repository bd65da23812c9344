from random import Random

import numpy as np
import pytest
from font_roboto import Roboto
from PIL import Image, ImageDraw, ImageFont

from extract.pages.ocr.engine import Precision, recognise
from extract.pages.words import Page, Word
from extract.readers.layout.lines import read_lines
from extract.readers.layout.rows import read_rows
from models.text import squeeze


def printed(text):
    font = ImageFont.truetype(Roboto, 22)
    picture = Image.new("L", (round(font.getlength(text)) + 12, 30), 255)
    ImageDraw.Draw(picture).text((6, 2), text, font=font, fill=0)
    return np.asarray(picture)


@pytest.mark.parametrize("precision", Precision)
def test_each_precision_reads_clean_print(precision):
    random = Random(1)
    amounts = [str(random.randint(-(10**8), 10**8)) for _ in range(10)]
    assert [squeeze(recognise(printed(each), precision).as_digits.text) for each in amounts] == amounts
    assert (
        squeeze(recognise(printed("Pohledávky z obchodních vztahů"), precision).as_text.text)
        == "pohledavkyzobchodnichvztahu"
    )


def test_text_is_legible_only_the_right_way_up():
    line = printed("Průměrný počet zaměstnanců")
    upright, upside_down = (recognise(each, Precision.ROUGH).as_text for each in (line, line[::-1, ::-1].copy()))
    assert upside_down.legibility < 0.85 < 0.92 < upright.legibility


def scanned_line(top, marking="", label="", amount=""):
    words, left = [Word(marking, 20, top, 32, top + 8)] * bool(marking), 60
    for text in label.split():
        words.append(Word(text, left, top, left + 4 * len(text), top + 8))
        left += 4 * len(text) + 3
    return words + [Word(amount, 400, top, 420, top + 8)] * bool(amount)


@pytest.mark.parametrize("misread", ["n.", "m.", "ill."])
def test_a_marking_misread_in_lower_case_still_starts_a_row(misread):
    words = [
        *scanned_line(100, "E.1.1.", "Úpravy hodnot dlouhodobého nehmotného a hmotného majetku - trvalé"),
        *scanned_line(110, misread, "Ostatní provozní výnosy", "3537"),
    ]
    above, row = read_rows(read_lines(Page(1, words, scanned=True)))
    assert not above.numbers
    assert (row.label, row.numbers[0].value) == ("Ostatní provozní výnosy", 3537)
