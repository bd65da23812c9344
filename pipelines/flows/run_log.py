"""Rozvaha's log in Prefect's UI, each line under the task that wrote it."""

import logging

from prefect.context import FlowRunContext, TaskRunContext
from prefect.logging import get_logger
from prefect.logging.handlers import APILogHandler

from pipelines.progress import log


def _is_within_a_run(_record: logging.LogRecord) -> bool:
    return bool(TaskRunContext.get() or FlowRunContext.get())


def send_log_to_prefect(verbose: bool) -> None:
    """At Prefect's own level, unless `verbose` asks for our debug lines without Prefect's."""
    log.setLevel(logging.DEBUG if verbose else get_logger().getEffectiveLevel())
    # An earlier flow of this process, or PREFECT_LOGGING_EXTRA_LOGGERS, may have added one.
    if not any(isinstance(handler, APILogHandler) for handler in log.handlers):
        handler = APILogHandler()
        handler.addFilter(_is_within_a_run)
        log.addHandler(handler)
