"""railML 2: the days of each operating period."""

import datetime
from collections.abc import Iterator

from stringline.formats.exchange.days import WEEK, Days, marked_in
from stringline.formats.xml import Element

#: Periods that never end are counted for so many days.
_HORIZON = 10 * 366


def operating_periods(root: Element) -> dict[str, Days]:
    periods = {each.id: each for each in root.all("timetable/timetablePeriods/timetablePeriod")}
    return {
        each.id: _days(each, periods.get(each.get("timetablePeriodRef"), each))
        for each in root.all("timetable/operatingPeriods/operatingPeriod")
    }


def _days(element: Element, period: Element) -> Days:
    """A bit mask begins with the timetable period, and goes before all rules."""
    rules = element.all("operatingDay")
    weeks = [_marked(rule, "operatingCode") & WEEK for rule in rules]
    start = _date(period, "startDate") or _date(element, "startDate")
    if start is None:
        return Days(frozenset().union(*weeks) if rules else WEEK)
    if element.get("bitMask"):
        marked = _marked(element, "bitMask")
        return Days(dates=frozenset(d for n, d in enumerate(_span(start, None)) if n in marked))
    start = _date(element, "startDate") or start
    end = _date(element, "endDate") or _date(period, "endDate")
    services = element.all("specialService")
    listed = rules or any(service.get("type") == "include" for service in services)
    dates = set(() if listed else _span(start, end))
    for rule, week in zip(rules, weeks, strict=True):
        span = _span(_date(rule, "startDate") or start, _date(rule, "endDate") or end)
        dates.update(date for date in span if date.weekday() in week)
    for service in services:
        single = _date(service, "singleDate")
        first, last = single or _date(service, "startDate"), single or _date(service, "endDate")
        days = set(_span(first or start, last or end))
        dates = dates - days if service.get("type") == "exclude" else dates | days
    return Days(dates=frozenset(dates))


def _span(start: datetime.date, end: datetime.date | None) -> Iterator[datetime.date]:
    last = min((end or datetime.date.max).toordinal(), start.toordinal() + _HORIZON)
    return map(datetime.date.fromordinal, range(start.toordinal(), last + 1))


def _marked(element: Element, attribute: str) -> frozenset[int]:
    if (marked := marked_in(element.get(attribute))) is None:
        raise element.fault(f"has more than ones and zeros in its {attribute}")
    return marked


def _date(element: Element, attribute: str) -> datetime.date | None:
    text = element.get(attribute)
    try:
        return datetime.date.fromisoformat(text[:10]) if text else None
    except ValueError:
        raise element.fault(f'has {attribute}="{text}", which is not a date') from None
