"""The text of a scanned cover. A statement's reader would take the strokes of its large letters for rulings."""

from statistics import fmean

from extract.pages.ocr.engine import Precision, detect, recognise
from extract.pages.ocr.image import Image, Rect, turned
from extract.pages.words import Word, group_lines, text_of

COVER_SIZE = 1600  # pixels on the long side

_DETECTOR_SCALE = 0.6  # text is found on a copy reduced by this
_MARGIN_ACROSS, _MARGIN_DOWN = 0.3, 0.1  # round a phrase, in its heights
_MOST_PHRASES = 40  # from the top; of a full page only the title matters
_SAMPLES = 4  # phrases that are read to tell which way is up


def _read(image: Image, box: Rect) -> Word:
    crop = box.grown(_MARGIN_ACROSS * box.height, _MARGIN_DOWN * box.height).within(image).of(image)
    read = recognise(crop, Precision.USUAL).as_text
    return Word(read.text, *box, read.legibility)


def _legibility(image: Image, boxes: list[Rect]) -> float:
    longest = sorted(boxes, key=lambda box: -box.width)[:_SAMPLES]
    return fmean(_read(image, box).confidence for box in longest)


def _upside_down(image: Image, box: Rect) -> Rect:
    height, width = image.shape
    return Rect(width - box.right, height - box.bottom, width - box.left, height - box.top)


def read_cover(image: Image) -> str:
    boxes = detect(image, _DETECTOR_SCALE)
    lies_on_its_side = sum(box.height for box in boxes) > sum(box.width for box in boxes)
    if lies_on_its_side:
        image = turned(image, 1)
        boxes = detect(image, _DETECTOR_SCALE)
    boxes = [box for box in boxes if box.width > box.height]
    if not boxes:
        return ""
    other_image, other_boxes = turned(image, 2), [_upside_down(image, box) for box in boxes]
    if _legibility(image, boxes) < _legibility(other_image, other_boxes):
        image, boxes = other_image, other_boxes
    words = [_read(image, box) for box in sorted(boxes, key=lambda box: box.top)[:_MOST_PHRASES]]
    return "\n".join(map(text_of, group_lines([word for word in words if word.text])))
