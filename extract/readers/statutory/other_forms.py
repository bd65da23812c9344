"""Statements under other decrees. They share many labels with a business's, and must not be read as one."""

import re
from dataclasses import dataclass

from models.text import squeeze


@dataclass(frozen=True)
class _OtherForm:
    """Patterns for squeezed lines, with spaces between them."""

    name: str
    decree: str
    signs: str  # no business's form has these, though a firm may add such a row
    hints: str  # a business may print any one of these


_OTHER_FORMS = (
    _OtherForm(
        "a public body's form (decree 410/2009)",
        "410/2009|505/2002",
        """jmeniucetnijednotky fondyucetnijednotky synteticky(?:ucet|bezne) uzemnichsamospravnychcelku
        ^prispevkoveorganizace hlavnicinnosthospodarskacinnost (?:transferyna|natransfery|ztransferu) navratnefinancni
        vybran\\w+(?:ustredni|mistni)\\w*vladni vysledekhospodarenirozpoct fondreprodukce usporadaciucet
        pohledavkyzhlavnicinnosti majetkovefondy""",
        """prispevkovaorganizace kulturnipredmety ^a\\.?stalaaktiva[\\s\\S]*^b\\.?obeznaaktiva
        ^(?:a\\.?)?iv\\.?dlouhodobepohledavky ^c\\.?vlastnikapital ^d\\.?cizizdroje fondodmen|(?:cerpani|tvorba)fondu
        terminovanevkladydlouhodobe terminovanevkladykratkodobe prvotnimpouzitimetody nakladyzcinnosti vynosyzcinnosti
        ^(?:a\\.?)?nakladycelkem[\\s\\S]*^b\\.?vynosycelkem zlepsenehovysledku""",
    ),
    _OtherForm(
        "a non-profit's form (decree 504/2002)",
        "504/2002",
        "vlastnizdrojecelkem kratkodobymajetekcelkem spotrebovanenakupy prijateprispevky",
        """^a\\.?vlastnizdroje jmenicelkem vlastnijmeni poskytnuteprispevky opravkykdlouhodobemumajetkucelkem
        ^b\\.?kratkodobymajetek jinaaktivacelkem jinapasivacelkem ucetvysledkuhospodareni organizacnimislozkami""",
    ),
    _OtherForm(
        "a bank's or financial institution's form (decree 501/2002)",
        "501/2002",
        "pohledavkyzabankami zavazkyvucibankam vkladyucentralnichbank vynosyzpoplatkuaprovizi",
        """pohledavkyzaklienty zavazkyvuciklientum nakladynapoplatkyaprovize statnibezkuponove podrizenezavazky
        ziskneboztratazfinancnichoperaci ucastisrozhodujicimvlivem""",
    ),
    _OtherForm(
        "an insurer's form (decrees 502 and 503/2002)",
        "50[23]/2002",
        "technickerezervy zaslouzenepojistne technickyucet",
        """financniumisteni primehopojisteni operacizajisteni pojistnaplneni predepsanehrubepojistne
        docasneuctyaktiv zakladnifondzdravotniho""",
    ),
    _OtherForm(
        "a Slovak form",
        "uzpodv\\d",
        "spolumajetok vlastneimanie neobeznymajetok",
        "suvaha zakladneimanie pohladavky vysledokhospodarenia obeznymajetok zavazkyzobchodnehostyku",
    ),
)
_ENOUGH_LINES = 2


def _count(patterns: str, text: str) -> int:
    return sum(1 for pattern in patterns.split() if re.search(pattern, text, re.MULTILINE))


def other_form(lines: list[str], beyond_doubt: bool = False) -> str | None:
    """What kind of form these lines belong to, if not a business's. Its decree or two lines leave no doubt."""
    text = "\n".join(map(squeeze, lines))
    weights = {}
    for form in _OTHER_FORMS:
        signs = _count(form.signs, text) + _ENOUGH_LINES * _count(form.decree, text)
        weight = signs + _count(form.hints, text)
        if weight >= _ENOUGH_LINES or (signs and not beyond_doubt):
            weights[form.name] = weight
    return max(weights, key=weights.__getitem__, default=None)
