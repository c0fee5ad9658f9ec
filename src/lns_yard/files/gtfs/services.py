"""On which days a feed's services run, and what its times mean on the clock."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from lns_yard.errors import Fault, InputError
from lns_yard.files.gtfs.feed import Feed

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ADDED = "1"


def service_days(feed: Feed, days: Sequence[date]) -> dict[str, set[date]]:
    """By service, those of `days` on which it runs. Raises InputError if none does."""
    running: dict[str, set[date]] = defaultdict(set)
    covered: set[date] = set()
    if feed.has("calendar") or not feed.has("calendar_dates"):
        for row in feed.records("calendar", ("service_id", "start_date", "end_date", *_WEEKDAYS)):
            first, last = row.day("start_date"), row.day("end_date")
            covered |= {first, last}
            running[row.cells["service_id"]] |= {
                day for day in days if first <= day <= last and row.cells[_WEEKDAYS[day.weekday()]] == "1"
            }
    if feed.has("calendar_dates"):
        for row in feed.records("calendar_dates", ("service_id", "date", "exception_type")):
            day, own = row.day("date"), running[row.cells["service_id"]]
            if row.cells["exception_type"] != _ADDED:
                own.discard(day)
                continue
            covered.add(day)
            if days[0] <= day <= days[-1]:
                own.add(day)
    if not any(running.values()):
        fix = (
            f"Its calendar runs from {min(covered)} to {max(covered)}" if covered else "Its calendar is empty"
        )
        raise InputError(Fault(f"has no service on {days[0]}", str(feed.path), fix=fix))
    return {service: own for service, own in running.items() if own}


def time_zone(feed: Feed) -> tzinfo:
    """That of its agencies. Without one that this system knows, the clocks never change."""
    agencies = feed.records("agency", ("agency_timezone",)) if feed.has("agency") else ()
    try:
        return next((ZoneInfo(row.cells["agency_timezone"]) for row in agencies), UTC)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return UTC


def local_time(day: date, seconds: int, zone: tzinfo) -> datetime:
    """A feed counts from twelve hours before noon, which is midnight unless the clocks change."""
    noon = datetime.combine(day, time(12), zone).astimezone(UTC)
    return (noon + timedelta(seconds=seconds - 12 * 3600)).astimezone(zone)
