"""Statements under other decrees. They share many labels with a business's, and must not be read as one."""

import re

from models.text import squeeze

_SIGNATURES = {
    "a non-profit's form (decree 504/2002)": (
        r"504/2002|vlastnizdrojecelkem|kratkodobymajetekcelkem|spotrebovanenakupy|prijateprispevky"
    ),
    "a public body's form (decree 410/2009)": (
        r"410/2009|505/2002|jmeniucetnijednotky|fondyucetnijednotky|syntetickyucet|uzemnichsamospravnychcelku"
        r"|^prispevkoveorganizace|hlavnicinnosthospodarskacinnost"
    ),
    "a bank's or financial institution's form (decree 501/2002)": (
        r"501/2002|pohledavkyzabankami|zavazkyvucibankam|vkladyucentralnichbank|vynosyzpoplatkuaprovizi"
    ),
    "an insurer's form (decrees 502 and 503/2002)": r"50[23]/2002|technickerezervy|zaslouzenepojistne|technickyucet",
    "a Slovak form": r"spolumajetok|vlastneimanie|neobeznymajetok",
}


def other_form(lines: list[str]) -> str | None:
    """What kind of form these lines of a statement's page belong to, if not a business's."""
    text = "\n".join(map(squeeze, lines))
    return next((name for name, marks in _SIGNATURES.items() if re.search(marks, text, re.MULTILINE)), None)
