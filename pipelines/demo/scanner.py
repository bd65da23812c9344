"""A PDF printed and scanned, with a scanner's faults."""

import io
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter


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

    def page(self, page: pdfium.PdfPage, seed: int = 0) -> Image.Image:
        printed = page.render(scale=self.dpi / 72, grayscale=True).to_pil().convert("L")
        if self.shaded:
            is_band = np.arange(printed.height) // (self.dpi // 3) % 3 == 0
            printed = Image.fromarray((np.asarray(printed) * np.where(is_band, 0.75, 1)[:, None]).astype(np.uint8))
        askew = printed.rotate(self.skew, Image.Resampling.BICUBIC, fillcolor=255)
        grey = np.asarray(askew.filter(ImageFilter.GaussianBlur(self.blur * self.dpi / 72)), np.float64)
        grey = self.black + grey * (250 - self.black) / 255
        grey += np.random.default_rng(seed).normal(0, self.noise, grey.shape)
        return Image.fromarray(np.rot90(grey.clip(0, 255).astype(np.uint8), self.quarter_turns))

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
