"""Clearing what a killed schedule left on the Prefect server, which by itself never learns of the death."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any
from uuid import UUID

from filelock import FileLock, Timeout
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import GlobalConcurrencyLimitUpdate
from prefect.client.schemas.filters import (
    FlowFilter,
    FlowFilterName,
    FlowRunFilter,
    FlowRunFilterDeploymentId,
    FlowRunFilterId,
    FlowRunFilterState,
    FlowRunFilterStateType,
    TaskRunFilter,
    TaskRunFilterState,
    TaskRunFilterStateType,
)
from prefect.client.schemas.objects import FlowRun, StateType
from prefect.client.schemas.responses import DeploymentResponse
from prefect.exceptions import ObjectNotFound
from prefect.states import Crashed

from pipelines.flows.definitions import crawl_flow
from pipelines.flows.lifetime import schedule_lock
from pipelines.jobs.crawl.request import JOB_DIGITS
from pipelines.progress import counted, log

_UNDER_WAY = [StateType.PENDING, StateType.RUNNING, StateType.PAUSED, StateType.CANCELLING]
_CUT_SHORT = "The schedule ended before this run did. The next run goes on where it stopped."
_NAME_OF_A_SCHEDULE = re.compile(rf"(firms|[A-Z]|[0-9]+)-[0-9a-f]{{{JOB_DIGITS}}}")


def _runs_in(client: SyncPrefectClient, deployment: UUID, states: list[StateType]) -> list[FlowRun]:
    return client.read_flow_runs(
        flow_run_filter=FlowRunFilter(
            deployment_id=FlowRunFilterDeploymentId(any_=[deployment]),
            state=FlowRunFilterState(type=FlowRunFilterStateType(any_=states)),
        )
    )


def _close_dead_runs(client: SyncPrefectClient, deployment: DeploymentResponse) -> None:
    runs = _runs_in(client, deployment.id, _UNDER_WAY)
    for run in runs:
        for task in client.read_task_runs(
            flow_run_filter=FlowRunFilter(id=FlowRunFilterId(any_=[run.id])),
            task_run_filter=TaskRunFilter(state=TaskRunFilterState(type=TaskRunFilterStateType(any_=_UNDER_WAY))),
        ):
            client.set_task_run_state(task.id, Crashed(message=_CUT_SHORT), force=True)
        client.set_flow_run_state(run.id, Crashed(message=_CUT_SHORT), force=True)
    if runs:
        log.warning(
            f"Marked as crashed: {counted(len(runs), 'run')} of {deployment.name}, cut short when it last stopped."
        )


def _clear(client: SyncPrefectClient, deployment: DeploymentResponse) -> None:
    """Only for the holder of the schedule's lock, who knows that none of its runs is alive."""
    # Unlike the client's own `pause_deployment`, this also deletes the runs that fell due meanwhile.
    client.request("POST", "/deployments/{id}/pause_deployment", path_params={"id": deployment.id})
    _close_dead_runs(client, deployment)
    # The count of slots is on disk, but the lease that would give one back is lost with the server's memory.
    if limit := deployment.global_concurrency_limit:
        client.update_global_concurrency_limit(limit.name, GlobalConcurrencyLimitUpdate(active_slots=0))


def clear_own(client: SyncPrefectClient, name: str) -> None:
    try:
        deployment = client.read_deployment_by_name(f"{crawl_flow.name}/{name}")
    except ObjectNotFound:
        return  # its first start
    _clear(client, deployment)


def clear_abandoned(client: SyncPrefectClient, folder: Path) -> None:
    """Schedules that were killed and came back with other options would gather late runs for ever.

    Only for the local server: on an operator's, they may be alive on another machine. A user's own deployments
    of the flow hold no lock, and are left alone.
    """
    for deployment in client.read_deployments(flow_filter=FlowFilter(name=FlowFilterName(any_=[crawl_flow.name]))):
        if _NAME_OF_A_SCHEDULE.fullmatch(deployment.name) and not deployment.paused:
            with suppress(Timeout), FileLock(schedule_lock(folder, deployment.name), timeout=0):
                _clear(client, deployment)


def update_waiting_runs(client: SyncPrefectClient, deployment: UUID, parameters: dict[str, Any]) -> None:
    """A run that was booked by hand under the first release has the one parameter `request`, and could not start."""
    for run in _runs_in(client, deployment, [StateType.SCHEDULED]):
        if "request" in run.parameters:
            client.update_flow_run(run.id, parameters=parameters)


def book_first_run(client: SyncPrefectClient, deployment: UUID, due: datetime) -> None:
    """The server books runs only from when it notices the deployment, and would miss one due before that."""
    only_this = {"start_time": due.isoformat(), "min_runs": 1, "max_runs": 1}
    client.request("POST", "/deployments/{id}/schedule", path_params={"id": deployment}, json=only_this)
