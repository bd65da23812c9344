"""The two OCR models that ship in the rapidocr wheel, run on one core.

They are run directly, not through rapidocr's pipeline, for two reasons: it pads every crop to 320 pixels, which
triples the time for an amount, and it hides the scores needed to read a cell as digits only.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import onnxruntime
from numpy.typing import NDArray

from extract.pages.ocr.image import Image, Rect
from extract.pages.ocr.quantised import quantised
from models.errors import RozvahaError

_DETECTOR, _RECOGNISER = "PP-OCRv6_det_small.onnx", "PP-OCRv6_rec_small.onnx"
# The empty letter is the model's "nothing here". A colon may rule a column, and must not pass for a 1.
_DIGITS = ("", *"0123456789 -.,():")
_LETTERS = tuple(dict.fromkeys((*_DIGITS, *"áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ€£–", *map(chr, range(32, 127)))))
_LOG_ERRORS_ONLY = 3  # onnxruntime's level

# The recogniser's input, in pixels.
_LINE_HEIGHT = 48  # what the model is made for
_ROUGH_LINE_HEIGHT = 32
_LINE_STEP = 8  # it gives one row of scores for each step
_SHORTEST_LINE, _LONGEST_LINE = 32, 2400

_DETECTOR_STEP = 32  # pixels; the sides of its input must be multiples of this
# The detector gives each pixel a likelihood of being text. These were tuned on scans.
_MAY_BE_TEXT = 0.25  # a box is drawn round such pixels
_LIKELY_TEXT = 0.45  # and is kept if one of them is above this
_SMALLEST_BOX = 4  # pixels of area
_MARGIN_RATIO = 1.5  # times a box's area over its perimeter


@cache
def _session(model: str, quick: bool = False) -> onnxruntime.InferenceSession:
    package = find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / model if package and package.origin else None
    if not path or not path.exists():
        raise RozvahaError(f"The OCR model {model} is missing. Install Rozvaha again; it never downloads models.")
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # every crop has another width
    options.log_severity_level = _LOG_ERRORS_ONLY
    return onnxruntime.InferenceSession(quantised(path) if quick else path, options, providers=["CPUExecutionProvider"])


def check_models() -> None:
    _session(_DETECTOR)
    _session(_RECOGNISER, quick=True)


def _run(session: onnxruntime.InferenceSession, image: Image) -> NDArray[np.float32]:
    """The models take a batch of images in three colours, with values from -1 to 1."""
    batch = np.repeat((image.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    output: NDArray[np.float32] = session.run(None, {"x": batch})[0][0]
    return output


@cache
def _letter_indices() -> NDArray[np.intp]:
    """Of `_LETTERS` in the model's alphabet. It also knows Chinese, into which it would turn specks and rulings."""
    listed = _session(_RECOGNISER, quick=True).get_modelmeta().custom_metadata_map["character"].splitlines()
    known = ["", *listed, " "]
    return np.array([known.index(letter) for letter in _LETTERS])


@dataclass(frozen=True)
class Decoded:
    text: str
    centres: list[float]  # of the letters, as shares of the crop's width
    confidence: float  # of the least certain letter
    legibility: float  # the mean over its letters


@dataclass(frozen=True)
class Recognition:
    scores: NDArray[np.float32]  # by step from the left, and by `_LETTERS`

    def _decode(self, letters: tuple[str, ...]) -> Decoded:
        scores = self.scores[:, : len(letters)]
        best = scores.argmax(axis=1)
        starts = np.flatnonzero(np.diff(best, prepend=-1))
        ends = [*starts[1:], len(best)]
        text, centres, certainties = "", [], []
        # A letter is the best guess for a run of steps.
        for start, end in zip(starts, ends, strict=True):
            letter = letters[best[start]]
            if not letter:
                continue
            text += letter
            centres.append(float(start + end) / 2 / len(best))
            if letter != " ":
                certainties.append(float(scores[start:end, best[start]].max()))
        return Decoded(text, centres, min(certainties, default=0), sum(certainties) / max(1, len(certainties)))

    @cached_property
    def as_text(self) -> Decoded:
        return self._decode(_LETTERS)

    @cached_property
    def as_digits(self) -> Decoded:
        return self._decode(_DIGITS)


class Precision(Enum):
    FULL = auto()  # the model as it ships, for a second opinion
    USUAL = auto()  # in 8-bit integers, which is over twice as quick
    ROUGH = auto()  # and on a lower image: for labels, which are known in spite of a misread letter


def recognise(crop: Image, precision: Precision, stretch: float = 1) -> Recognition:
    """One line of text. Time grows with width, so `stretch` below 1 is quicker and above 1 more careful."""
    steps = round(stretch * crop.shape[1] * _LINE_HEIGHT / crop.shape[0] / _LINE_STEP)
    width = int(np.clip(steps * _LINE_STEP, _SHORTEST_LINE, _LONGEST_LINE))
    height = _ROUGH_LINE_HEIGHT if precision is Precision.ROUGH else _LINE_HEIGHT
    smoothing = cv2.INTER_AREA if width < crop.shape[1] else cv2.INTER_CUBIC
    line = np.asarray(cv2.resize(crop, (width, height), interpolation=smoothing), np.uint8)
    session = _session(_RECOGNISER, quick=precision is not Precision.FULL)
    return Recognition(_run(session, line)[:, _letter_indices()])


def detect(image: Image, scale: float) -> list[Rect]:
    """Boxes of text in an upright page, found on a copy reduced by `scale`."""
    height, width = (max(_DETECTOR_STEP, round(side * scale / _DETECTOR_STEP) * _DETECTOR_STEP) for side in image.shape)
    reduced = np.asarray(cv2.resize(image, (width, height), interpolation=cv2.INTER_AREA), np.uint8)
    likelihood = _run(_session(_DETECTOR), reduced)[0]
    _, _, stats, _ = cv2.connectedComponentsWithStats((likelihood > _MAY_BE_TEXT).astype(np.uint8), connectivity=4)
    across, down = image.shape[1] / width, image.shape[0] / height
    boxes = []
    for x, y, w, h, area in stats[1:]:  # the first is the background
        if area >= _SMALLEST_BOX and likelihood[y : y + h, x : x + w].max() > _LIKELY_TEXT:
            # The model marks a box's core; this gives back the margin that it was trained to leave out.
            perimeter = 2 * (w + area / w)
            margin = _MARGIN_RATIO * area / perimeter + 1
            sides = ((x - margin) * across, (y - margin) * down, (x + w + margin) * across, (y + h + margin) * down)
            boxes.append(Rect(*map(round, sides)).within(image))
    return boxes
