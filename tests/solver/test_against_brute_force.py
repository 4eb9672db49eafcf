import pytest
from brute_force import best_objective, random_line

from stringline.model import Objective
from stringline.rules import find_conflicts
from stringline.solver import Status, refit, solve
from stringline.solver.clash import find_clash
from stringline.solver.limits import Limits
from stringline.solver.restrictions import restrictions_of

OBJECTIVES = list(Objective)


@pytest.mark.parametrize("seed", [*range(60), 182])
def test_the_optimum_is_that_of_brute_force(seed):
    case = random_line(seed, OBJECTIVES[seed % len(OBJECTIVES)])
    best = best_objective(case)
    result = solve(case, time_limit=60, iterations=None if seed % 2 else 100)
    assert result.objective == best
    if best is None:
        assert result.status is Status.INFEASIBLE
        assert result.project is case
    else:
        assert (result.status, result.bound) == (Status.OPTIMAL, best)
        assert find_conflicts(result.project) == []


@pytest.mark.parametrize("seed", range(100, 130))
def test_a_refit_has_a_plan_whenever_there_is_one(seed):
    case = random_line(seed)
    result = refit(case, time_limit=60)
    assert result.has_plan == (best_objective(case) is not None)
    assert not result.has_plan or find_conflicts(result.project) == []


def test_a_clash_has_no_plan_and_no_member_to_spare():
    def with_only(case, names):
        for restriction in restrictions_of(case):
            case = case if restriction.name in names else restriction.lift(case)
        return case

    cases = [case for case in map(random_line, range(40)) if best_objective(case) is None]
    assert len(cases) >= 4
    for case in cases:
        clash = find_clash(case, case.train_by_id, (), Limits(60))
        names = {restriction.name for restriction in clash.restrictions}
        assert best_objective(with_only(case, names)) is None
        for name in names:
            assert best_objective(with_only(case, names - {name})) is not None
