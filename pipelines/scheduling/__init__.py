"""What needs Prefect: schedules, and reading on Dask. It takes seconds to import, so only these modules do."""

import os

# No telemetry, unless the operator has asked for it. Prefect reads this when it is imported.
os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
os.environ.setdefault("PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY", "false")
os.environ.setdefault("DO_NOT_TRACK", "1")
