"""What a solve gives back."""

from dataclasses import dataclass, field
from enum import StrEnum

from stringline.model import Project
from stringline.solver.restrictions import Clash


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    #: No plan was found in the time, and none was ruled out.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Result:
    """The outcome of a solve. Figures are in the units of the project's objective."""

    status: Status
    #: The project with the best plan found, or as it was given where there is none.
    project: Project
    objective: int | None = None
    #: No plan can be better than this.
    bound: int | None = None
    #: What first come, first served achieves, where it gives a plan.
    baseline: int | None = None
    first_plan_seconds: float | None = None
    #: Sentences on the locks and bounds that clash.
    reasons: tuple[str, ...] = ()
    #: Ids of the trains that the reasons name.
    clashing: tuple[str, ...] = ()
    #: From platforming: groups of train ids that cannot all be served, one for each reason.
    groups: tuple[tuple[str, ...], ...] = ()
    #: What the reasons were made from, for `explaining.relaxations`. Its form may change.
    clash: Clash | None = field(default=None, compare=False, repr=False)

    @property
    def has_plan(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)
