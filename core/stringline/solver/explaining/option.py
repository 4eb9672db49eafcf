"""What an explanation offers the planner."""

from typing import NamedTuple

from stringline.rules import Checker
from stringline.rules.explaining import Remark


class Option(NamedTuple):
    """Something that the planner can take."""

    #: A command, with the trains and places that it is about.
    remark: Remark
    #: A sentence on its cost.
    cost: str
    #: Of the project with the option taken.
    checker: Checker
    #: Where it leaves a clash: the trains that the next solve must still keep where they were put.
    pinned: tuple[str, ...] = ()
