"""What is wrong with `settings.toml`, in its own terms. msgspec's messages leave out a table's key and the choices."""

import json
import textwrap
from collections.abc import Iterator
from difflib import get_close_matches
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import msgspec

_PLAIN = {str: "text in quotes", int: "a whole number"}


def _fits(value: object, kind: Any) -> bool:
    try:
        msgspec.convert(value, kind, str_keys=True)
    except msgspec.ValidationError:
        return False
    return True


def _written(value: object) -> str:
    text = "a table" if isinstance(value, dict) else json.dumps(value, ensure_ascii=False, default=str)
    return textwrap.shorten(text, 60, placeholder=" ...")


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
    return _PLAIN.get(kind, "a table, under a heading in square brackets")


def faults_in(value: object, kind: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if _fits(value, kind):
        return
    place = f" in [{'.'.join(path)}]" if path else ""
    if isinstance(value, dict) and get_origin(kind) is dict:
        key_kind, value_kind = get_args(kind)
        for key, each in value.items():
            if not _fits({key: None}, dict[key_kind, None]):  # type: ignore[valid-type]
                yield f"The key {key}{place} must be {_expected(key_kind)}"
            yield from faults_in(each, value_kind, (*path, key))
    elif isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        kinds = {field.name: field.type for field in msgspec.structs.fields(kind)}
        for key, each in value.items():
            if key in kinds:
                yield from faults_in(each, kinds[key], (*path, key))
            else:
                near = get_close_matches(key, kinds, n=1)
                hint = f"is it {near[0]}?" if near else f"the keys are {', '.join(kinds)}"
                yield f"The key {key}{place} is unknown ({hint})"
    else:
        table = f" in [{'.'.join(path[:-1])}]" if path[:-1] else ""
        yield f"{path[-1]}{table} is {_written(value)}. It must be {_expected(kind)}"
