"""Times as whole seconds from the midnight that starts day 1, and how they are written."""

import re

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
#: No time or duration in a project is greater, so sums of them fit the solver's integers.
LATEST = 400 * DAY

_CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?")


def parse_time(text: str) -> int:
    """Read `H:MM` or `H:MM:SS`, where hours may pass 24. Raises ValueError on anything else."""
    match = _CLOCK.fullmatch(text.strip())
    if match is None:
        raise ValueError(f'"{text}" is not a time such as 07:05 or 25:10:30')
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    time = hours * HOUR + minutes * MINUTE + seconds
    if time > LATEST:
        raise ValueError(f'"{text}" is more than {LATEST // DAY} days from the start')
    return time


def format_time(time: int) -> str:
    """Write `HH:MM:SS`, with hours past 24 on later days."""
    sign = "-" if time < 0 else ""
    minutes, seconds = divmod(abs(time), MINUTE)
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def format_clock(time: int) -> str:
    """Write the time as a station clock shows it: `07:05`, `07:05:30`, or `00:02 +1` a day on."""
    day, rest = divmod(time, DAY)
    text = format_time(rest).removesuffix(":00")
    return f"{text} {day:+}" if day else text


def format_duration(seconds: int) -> str:
    """Write a length of time as `45 s`, `2 min 30 s` or `1 h 5 min`."""
    hours, rest = divmod(abs(seconds), HOUR)
    parts = ((hours, "h"), (rest // MINUTE, "min"), (rest % MINUTE, "s"))
    text = " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"
    return f"-{text}" if seconds < 0 else text
