"""A PDF printed and scanned, with a scanner's faults."""

import io
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

_POINTS_IN_AN_INCH = 72
_WHITE = 255
_PAPER = 250  # a scanner never gives pure white
_BANDS_IN_AN_INCH = 3  # of which one is shaded
_LIGHT_IN_A_BAND = 0.75


@dataclass(frozen=True)
class Scanner:
    dpi: int = 200
    skew: float = 0.6  # degrees
    blur: float = 0.2  # points
    black: int = 30  # how grey the print comes out
    shaded: bool = False  # grey bands across the page
    noise: float = 3
    quality: int = 70  # of the JPEG
    quarter_turns: int = 0

    def _with_bands(self, picture: Image.Image) -> Image.Image:
        band_of_row = np.arange(picture.height) // (self.dpi // _BANDS_IN_AN_INCH)
        light_of_row = np.where(band_of_row % _BANDS_IN_AN_INCH == 0, _LIGHT_IN_A_BAND, 1)
        return Image.fromarray((np.asarray(picture) * light_of_row[:, np.newaxis]).astype(np.uint8))

    def page(self, page: pdfium.PdfPage, seed: int = 0) -> Image.Image:
        printed = page.render(scale=self.dpi / _POINTS_IN_AN_INCH, grayscale=True).to_pil().convert("L")
        if self.shaded:
            printed = self._with_bands(printed)
        askew = printed.rotate(self.skew, Image.Resampling.BICUBIC, fillcolor=_WHITE)
        blurred = askew.filter(ImageFilter.GaussianBlur(self.blur * self.dpi / _POINTS_IN_AN_INCH))
        grey = np.asarray(blurred, np.float64)
        grey = self.black + grey * (_PAPER - self.black) / _WHITE
        grey += np.random.default_rng(seed).normal(0, self.noise, grey.shape)
        return Image.fromarray(np.rot90(grey.clip(0, _WHITE).astype(np.uint8), self.quarter_turns))

    def pages(self, pdf: bytes) -> list[Image.Image]:
        with pdfium.PdfDocument(pdf) as document:
            return [self.page(page, seed) for seed, page in enumerate(document)]

    def scan(self, pdf: bytes) -> bytes:
        """A PDF of pictures, with no text layer."""
        first, *rest = self.pages(pdf)
        file = io.BytesIO()
        timeless = {"creationDate": None, "modDate": None}
        first.save(
            file, "PDF", save_all=True, append_images=rest, resolution=self.dpi, quality=self.quality, **timeless
        )
        return file.getvalue()
