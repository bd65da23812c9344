"""A form may list the kinds of accounts for one to be ticked. Only what is ticked says anything."""

import re

from models.text import fold

_KIND = r"(?:radna|mimoradna|mezitimni|konsolidovana|individualni|zahajovaci)"
_TICKED = r"\[ ?[xX✓✔] ?\]|\( ?[xX] ?\)|[☒☑⊠■✓✔]"
_BOX = re.compile(rf"({_TICKED}|\[[ _]*\]|\( *\)|[☐□])")
_SIDE_BY_SIDE = re.compile(rf"{_KIND}(?: ?[/|,-] ?{_KIND})+|{_KIND}(?: {_KIND}){{2,}}")
_BY_ITSELF = re.compile(rf"(?P<cross>x )?\W*{_KIND}\W*?(?P<cross_after> x)?")


def _ticked_in(line: str) -> list[str]:
    """The boxes stand before their words, unless the line ends with one."""
    parts = _BOX.split(line.strip())
    texts, boxes = parts[::2], parts[1::2]
    options = texts[1:] if texts[-1] else texts[:-1]
    return [option.strip() for box, option in zip(boxes, options, strict=True) if re.fullmatch(_TICKED, box)]


def without_unticked(lines: list[str]) -> list[str]:
    kinds_by_themselves = {fold(line) for line in lines if _BY_ITSELF.fullmatch(fold(line))}
    # "Mezitímní" over "konsolidovaná" is one title on two lines; a list starts from the ordinary accounts.
    is_a_list = len(kinds_by_themselves) > 1 and any("radna" in kind for kind in kinds_by_themselves)
    kept = []
    for line in lines:
        folded = fold(line)
        if not re.search(_KIND, folded):
            kept.append(line)
        elif _BOX.search(line):
            kept += _ticked_in(line)
        elif is_a_list and (option := _BY_ITSELF.fullmatch(folded)):
            if option["cross"] or option["cross_after"]:
                kept += re.findall(_KIND, folded)
        elif _SIDE_BY_SIDE.search(folded) and re.search("radna|individualni", folded):
            kept.append(_SIDE_BY_SIDE.sub("", folded).capitalize())
        else:
            kept.append(line)
    return kept
