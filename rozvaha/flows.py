"""Rozvaha's Prefect flows, to call from a flow of your own or to deploy. See docs/scheduling.md."""

from importlib.util import find_spec
from pathlib import Path

__all__ = ["build_flow", "crawl_flow", "export_flow"]

_OWN_PACKAGES = ("models", "extract", "transform", "warehouse", "pipelines")


def _refuse_namesakes() -> None:
    """The flows run in the caller's interpreter, where only one module can have each name."""
    installed_in = Path(__file__).resolve().parents[1]
    for name in _OWN_PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve() != installed_in / name / "__init__.py":
            raise ImportError(
                f"{spec.origin} hides Rozvaha's own package `{name}`, which its flows need. Rename it or move it into "
                "a package of yours. If this script does not import it, `python -P SCRIPT` is enough."
            )


_refuse_namesakes()

from pipelines.flows.definitions import build_flow, crawl_flow, export_flow  # noqa: E402

# A deployment records its flow's module, and must still find it after an upgrade.
crawl_flow.__module__ = build_flow.__module__ = export_flow.__module__ = __name__
