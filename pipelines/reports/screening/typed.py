"""A condition as people type it, in the spelling that the parser of formulas takes."""

import ast
import re

from models.errors import InvalidValueError
from transform.indicators.formulas.expression import parse_formula

PER_CENT = "per__cent"  # a call, as what `75 %` means depends on what it is compared with; no user's name has `__`
EXAMPLE = "roa > 10 % and verdict == 'sound'"

_LONGEST = 2000  # characters
_TOKEN = re.compile(
    r"""(?P<text>"[^"]*"|'[^']*'|[„“”][^“”"]*[“”"]|[‚‘’][^‘’']*[‘’'])
    |(?P<number>(?:[0-9]{1,3}(?:\ [0-9]{3})+(?![0-9])|[0-9][0-9_]*|(?=\.[0-9]))(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?)
    |(?P<word>\w+)
    |<>|[<>!=]=|=[<>]|&&|\|\||\*\*|\S""",
    re.VERBOSE,
)
_SPELLINGS = {
    "=": "==", "<>": "!=", "≠": "!=", "=>": ">=", "≥": ">=", "=<": "<=", "≤": "<=", "−": "-", "–": "-",
    "&&": "and", "&": "and", "||": "or", "|": "or", "!": "not",
}  # fmt: skip
_OPERATORS = {"and", "or", "not", "if", "else"}  # after any other word, a bracket opens a list
_COMMAS = re.compile(r"[0-9]+(?:,[0-9]+)+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?")


def _without_commas(number: str) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", number):
        whole, decimal = number.replace(",", ""), number.replace(",", ".")
        raise InvalidValueError(f"{number} can be read in two ways: write {whole} or {decimal}")
    is_grouped = re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+(\.[0-9]+)?", number) and not number.startswith("0")
    return number.replace(",", "" if is_grouped else ".")


def _respelt(typed: str) -> str:
    tokens: list[str] = []
    in_a_list = [False]  # for each open bracket; in a list, a comma is no part of a number
    at, follows = 0, None
    while found := _TOKEN.search(typed, at):
        token, at = found[0], found.end()
        if found["text"]:
            token = repr(token[1:-1])
        elif found["number"]:
            if not in_a_list[-1] and (with_commas := _COMMAS.match(typed, found.start())):
                token, at = _without_commas(with_commas[0]), with_commas.end()
            token = token.replace(" ", "")
        elif token == "%" and follows == "number":
            token = f"{PER_CENT}({tokens.pop()})"
        elif token in ("(", "["):
            in_a_list.append(token == "[" or (follows == "word" and tokens[-1] not in _OPERATORS))
        elif token in (")", "]") and len(in_a_list) > 1:
            in_a_list.pop()
        elif token == "#":  # Python would take the rest for a comment
            token = "?"
        tokens.append(_SPELLINGS.get(token, token))
        follows = found.lastgroup
    return " ".join(tokens)


def parse_typed(typed: str, example: str) -> ast.expr:
    if len(typed) > _LONGEST:
        raise InvalidValueError(f"it is longer than {_LONGEST} characters")
    respelt = _respelt(" ".join(typed.lower().split()))
    try:
        return parse_formula(respelt)
    except InvalidValueError as error:
        raise InvalidValueError(f"{typed[:80]!r} cannot be read; write it like {example}") from error
