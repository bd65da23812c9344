"""What is wrong with `settings.toml`, in its own terms. msgspec's messages leave out a table's key and the choices.

pydantic 2.14 was tried in its place. It does name the key, but the rest of this module would stay:

- It speaks of Python, not of TOML: "Input should be a valid tuple", "Extra inputs are not permitted". It quotes no
  description, suggests no key, and reports each branch of `str | int` as a fault of its own.
- Its lax mode takes a tax rate of `false` for 0 and an IČO of `true` for 1. Its strict mode refuses years as keys, and
  lists for tuples. So each type would need a mode of its own.
- Importing it and building the models takes 0.17 s, which every command that reads the settings would pay.
"""

import json
import textwrap
from collections.abc import Iterator
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import msgspec

KeyPath = tuple[str, ...]  # the keys that lead to a value

_PLAIN_TYPES = {str: "text in quotes", int: "a whole number"}
_LONGEST_QUOTED_VALUE = 60  # characters, so that the message stays one sentence


def _fits(value: object, kind: Any) -> bool:
    try:
        msgspec.convert(value, kind, str_keys=True)
    except msgspec.ValidationError:
        return False
    return True


def _written(value: object) -> str:
    text = "a table" if isinstance(value, dict) else json.dumps(value, ensure_ascii=False, default=str)
    return textwrap.shorten(text, _LONGEST_QUOTED_VALUE, placeholder=" ...")


def _expected(kind: Any) -> str:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return str(parts[1].description)
    if origin is Literal:
        return f"{', '.join(map(_written, parts[:-1]))} or {_written(parts[-1])}"
    if origin in (Union, UnionType):
        return " or ".join(_expected(part) for part in parts if part is not NoneType)
    if origin is tuple:
        length = "" if parts[-1] is ... else f" of {len(parts)} values"
        return f"a list{length} in square brackets, each {_expected(parts[0])}"
    return _PLAIN_TYPES.get(kind, "a table, under a heading in square brackets")


def _in_table(path: KeyPath) -> str:
    return f" in [{'.'.join(path)}]" if path else ""


def _faults_in_open_table(table: dict[str, object], kind: Any, path: KeyPath) -> Iterator[str]:
    """One whose keys the user chooses, such as years."""
    key_kind, value_kind = get_args(kind)
    for key, value in table.items():
        if not _fits({key: None}, dict[key_kind, None]):  # type: ignore[valid-type]
            yield f"The key {key}{_in_table(path)} must be {_expected(key_kind)}"
        yield from faults_in(value, value_kind, (*path, key))


def _faults_in_fixed_table(table: dict[str, object], kind: type[msgspec.Struct], path: KeyPath) -> Iterator[str]:
    kinds = {field.name: field.type for field in msgspec.structs.fields(kind)}
    for key, value in table.items():
        if key in kinds:
            yield from faults_in(value, kinds[key], (*path, key))
        else:
            near = get_close_matches(key, kinds, n=1)
            hint = f"is it {near[0]}?" if near else f"the keys are {', '.join(kinds)}"
            yield f"The key {key}{_in_table(path)} is unknown ({hint})"


def faults_in(value: object, kind: Any, path: KeyPath = ()) -> Iterator[str]:
    if _fits(value, kind):
        return
    if isinstance(value, dict) and get_origin(kind) is dict:
        yield from _faults_in_open_table(value, kind, path)
    elif isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        yield from _faults_in_fixed_table(value, kind, path)
    else:
        yield f"{path[-1]}{_in_table(path[:-1])} is {_written(value)}. It must be {_expected(kind)}"
