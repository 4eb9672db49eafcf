"""One plan with what the planner has singled out in it: all that a chart draws from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtGui import QColor

from stringline.model import LinkKind, Project
from stringline.rules import Checker, Conflict
from stringline_gui.theme import Theme, category_colour


@dataclass(frozen=True, eq=False)
class Scene:
    """Arrays here are indexed by train, in the project's order."""

    checker: Checker
    selection: tuple[str, ...] = ()
    selected_call: int | None = None
    selected_conflict: Conflict | None = None
    proposal: Project | None = None

    @property
    def project(self) -> Project:
        return self.checker.project

    @property
    def index_of(self) -> dict[str, int]:
        return self.checker.traffic.train_index

    def mask(self, train_ids: Iterable[str]) -> np.ndarray:
        chosen = np.zeros(len(self.project.trains), bool)
        chosen[[self.index_of[train] for train in train_ids if train in self.index_of]] = True
        return chosen

    @cached_property
    def everything(self) -> np.ndarray:
        return np.ones(len(self.project.trains), bool)

    @cached_property
    def selected(self) -> np.ndarray:
        return self.mask(self.selection)

    @cached_property
    def locked(self) -> np.ndarray:
        """Trains with a lock of any kind: on their times, their route or an order."""
        orders = [link for link in self.project.links if link.kind is LinkKind.ORDER]
        ordered = (event.train for link in orders for event in (link.first, link.second))
        own = (t.id for t in self.project.trains if t.times_locked or t.route_locked)
        return self.mask({*own, *ordered})

    @cached_property
    def category(self) -> np.ndarray:
        index_of = {category.id: index for index, category in enumerate(self.project.categories)}
        return np.array([index_of[train.category] for train in self.project.trains], np.intp)

    def colours(self, theme: Theme) -> list[QColor]:
        """By category."""
        project = self.project
        return [category_colour(project, category.id, theme) for category in project.categories]

    def by_colour(self, trains: np.ndarray, theme: Theme) -> Iterator[tuple[QColor, np.ndarray]]:
        """Split the rows of a table, given its column of trains, into a mask for each colour."""
        categories = self.category[trains]
        for index in np.flatnonzero(np.bincount(categories)):
            category = self.project.categories[index].id
            yield category_colour(self.project, category, theme), categories == index

    @cached_property
    def proposed(self) -> tuple["Scene", np.ndarray] | None:
        """The proposal, and which trains it changes."""
        if self.proposal is None or len(self.proposal.trains) != len(self.project.trains):
            return None
        pairs = zip(self.project.trains, self.proposal.trains, strict=True)
        changed = [now is not then and now.plan != then.plan for now, then in pairs]
        return Scene(self.checker.updated(self.proposal)), np.array(changed, bool)

    def conflicts_without(self, train_ids: frozenset[str]) -> list[Conflict]:
        return [found for found in self.checker.conflicts if train_ids.isdisjoint(found.trains)]

    def conflicts_of(self, train_ids: frozenset[str]) -> list[Conflict]:
        return [found for found in self.checker.conflicts if not train_ids.isdisjoint(found.trains)]
