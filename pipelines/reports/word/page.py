"""An A4 page, upright or on its side, in twips."""

from dataclasses import dataclass

_MARGIN = 1134  # 2 cm


@dataclass(frozen=True)
class Page:
    width: int
    height: int

    @property
    def text_width(self) -> int:
        return self.width - 2 * _MARGIN

    def section_properties(self, footer_id: str) -> str:
        orientation = "landscape" if self.width > self.height else "portrait"
        margins = " ".join(f'w:{side}="{_MARGIN}"' for side in ("top", "right", "bottom", "left"))
        return (
            f'<w:sectPr><w:footerReference w:type="default" r:id="{footer_id}"/>'
            f'<w:pgSz w:w="{self.width}" w:h="{self.height}" w:orient="{orientation}"/>'
            f'<w:pgMar {margins} w:header="567" w:footer="454" w:gutter="0"/></w:sectPr>'
        )


PORTRAIT, LANDSCAPE = Page(11906, 16838), Page(16838, 11906)
