"""Prefect flows and schedules. Prefect takes seconds to import, so only these modules do."""

from pipelines.settings.environment import turn_off_prefect_telemetry

turn_off_prefect_telemetry()
