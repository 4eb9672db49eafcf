"""Black and white: the categories get line styles and greys in place of their colours."""

from itertools import product

from msgspec.structs import replace

from stringline.model import LineStyle, Project

_INKS = "#000000", "#8c8c8c"
#: For bars and occupied track, which have no line style. Black is kept for conflicts.
_GREYS = "#5a5a5a", "#999999", "#787878", "#404040"


def in_line_styles(project: Project) -> Project:
    """A category keeps a style of its own; of the others, the busiest gets the plainest line."""
    trains = dict.fromkeys((category.id for category in project.categories), 0)
    for train in project.trains:
        trains[train.category] += 1
    looks = {}
    free: list[tuple[str, LineStyle]] = []
    for category in sorted(
        project.categories,
        key=lambda each: (
            not trains[each.id],
            each.line_style is LineStyle.SOLID,
            -trains[each.id],
        ),
    ):
        free = free or list(product(_INKS, LineStyle))
        own = (look for look in free if look[1] is category.line_style is not LineStyle.SOLID)
        looks[category.id] = look = next(own, free[0])
        free.remove(look)
    categories = tuple(
        replace(each, colour=looks[each.id][0], line_style=looks[each.id][1])
        for each in project.categories
    )
    return replace(project, categories=categories)


def in_greys(project: Project) -> Project:
    categories = tuple(
        replace(category, colour=_GREYS[index % len(_GREYS)], line_style=LineStyle.SOLID)
        for index, category in enumerate(project.categories)
    )
    return replace(project, categories=categories)
