"""When a cron expression falls due. The Prefect server's own code answers, so what we print is what it runs."""

import asyncio
from datetime import datetime
from zoneinfo import ZoneInfo

from models.errors import InvalidValueError

TIME_ZONE = "Europe/Prague"
_FIELDS = 5  # Prefect would take a sixth for seconds, where other schedulers take the first


def next_run(cron: str, since: datetime) -> datetime:
    fields = cron.split()
    if len(fields) != _FIELDS:
        raise InvalidValueError(
            f"{cron!r} is not a cron expression of five fields, such as '0 3 * * *' for 3:00 each night."
        )
    # Prefect refuses a bare R, but draws R(0-30) anew each time that it looks.
    if any(field.upper().startswith("R") for field in fields):
        raise InvalidValueError(f"The cron expression {cron!r} asks for a random time. Put a number in place of R.")

    from prefect.server.schemas.schedules import CronSchedule

    try:
        schedule = CronSchedule(cron=cron, timezone=TIME_ZONE)
    except ValueError as error:
        raise InvalidValueError(
            f"Prefect does not accept the cron expression {cron!r}. Its five fields are the minute (0-59), the hour "
            "(0-23), the day (1-31, or L for the last), the month (1-12) and the weekday (0-7; 5#2 for the month's "
            "second Friday, L5 for its last). '0 3 * * *' is 3:00 each night."
        ) from error
    try:
        (due,) = asyncio.run(schedule.get_dates(n=1, start=since))
    except ValueError as error:
        raise InvalidValueError(
            f"The cron expression {cron!r} never falls due. Check its day against its month and its weekday."
        ) from error
    return due.astimezone(ZoneInfo(TIME_ZONE))
