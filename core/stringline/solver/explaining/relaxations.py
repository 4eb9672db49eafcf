"""For each lock or bound of a clash, the least change to it that gives a plan."""

import threading
from collections.abc import Callable, Iterator
from functools import cache

from msgspec.structs import replace

from stringline.model import Project
from stringline.rules import Checker
from stringline.rules.explaining import Remark, effect_of
from stringline.solver.clash import has_no_plan
from stringline.solver.easing import Ease
from stringline.solver.explaining.option import Option
from stringline.solver.explaining.trials import judged, planned, with_plans_of
from stringline.solver.limits import Limits
from stringline.solver.restrictions import Clash, Restriction

#: For one trial. An amount whose trial runs out of time counts as not enough.
_SECONDS = 1.0


def relaxations(
    checker: Checker, clash: Clash, stop: threading.Event | None = None
) -> Iterator[Option]:
    """One option for each restriction, with its plan.

    Where another clash would remain, it ends this one only and leaves the plan as it is.
    """
    for restriction in clash.restrictions:
        option = _relaxation(
            checker, clash, _for_pattern(checker.project, clash, restriction), stop
        )
        if stop is not None and stop.is_set():
            return
        yield option


def _for_pattern(project: Project, clash: Clash, restriction: Restriction) -> Restriction:
    """The trains of a pattern are put somewhere together, so they are let go together."""
    if len(restriction.trains) != 1:
        return restriction
    train = project.train_by_id[restriction.trains[0]]
    pinned = {each.id for each in clash.asked.trains if each.times_locked}
    pinned -= {each.id for each in project.trains if each.times_locked}
    if train.member is None or train.id not in pinned:
        return restriction
    kin = {each.id for each in project.members[train.member.pattern].values()} & pinned
    if len(kin) < 2 or restriction.lift(clash.asked).train_by_id[train.id].times_locked:
        return restriction

    def lift(asked: Project) -> Project:
        freed = (replace(t, times_locked=False) if t.id in kin else t for t in asked.trains)
        return replace(asked, trains=tuple(freed))

    command = f"Let {train.name} and its pattern move from where they were put"
    return Restriction(restriction.name, restriction.trains, lift, command)


def _relaxation(
    checker: Checker, clash: Clash, restriction: Restriction, stop: threading.Event | None
) -> Option:
    project = checker.project

    @cache
    def plan(ease: Ease | None, amount: int) -> Project | None:
        asked = ease.apply(clash.asked, amount) if ease else restriction.lift(clash.asked)
        return None if stop and stop.is_set() else planned(asked, Limits(_SECONDS, stop=stop))

    def least(ease: Ease) -> int | None:
        def ends_clash(amount: int) -> bool:
            return not has_no_plan(ease.apply(clash.core, amount), Limits(_SECONDS, stop=stop))

        # The few trains of the clash are quick to try, and need no more than all trains do.
        amount = _least(ends_clash, 1, ease.most)
        if amount is None or plan(None, 0) is None:
            return amount
        return _least(lambda amount: plan(ease, amount) is not None, amount, ease.most)

    amounts = [(amount, ease) for ease in restriction.eases if (amount := least(ease))]
    if amounts:
        amount, ease = min(amounts, key=lambda each: each[0])
        command, eased = ease.command(amount), ease.apply(project, amount)
        found = plan(ease, amount) if plan(None, 0) else None
    else:
        command, eased, found = restriction.lifting, restriction.lift(project), plan(None, 0)
    remark = Remark(command, restriction.trains or clash.trains)
    if found is None:
        asked = clash.asked if amounts else restriction.lift(clash.asked)
        pinned = tuple(train.id for train in asked.trains if train.times_locked)
        cost = "Ends this clash, but gives no plan yet."
        return Option(remark, cost, checker.updated(eased), pinned)
    eased = with_plans_of(eased, found)
    return Option(remark, effect_of(project, eased).in_words(eased), judged(checker, eased))


def _least(enough: Callable[[int], bool], low: int, most: int) -> int | None:
    """The least amount from `low` to `most` that is enough, by doubling and then halving."""
    if low > most:
        return None
    too_little, step, amount = low - 1, 16, low
    while not enough(amount):
        if amount == most:
            return None
        too_little, amount, step = amount, min(amount + step, most), step * 4
    while amount - too_little > 1:
        middle = (amount + too_little) // 2
        too_little, amount = (too_little, middle) if enough(middle) else (middle, amount)
    return amount
