from benchmarks.calmness import disturbance
from paper import line, project, train

from stringline.model import edits


def test_only_trains_with_no_chain_of_neighbours_to_the_dragged_one_are_unrelated():
    starts = {"dragged": 7, "next": 7.25, "beyond": 7.6, "evening": 19, "untouched": 20}
    before = project(line(), *(train(name, "A 0:00, B 0:10") for name in starts))
    for name, hours in starts.items():
        before = edits.shift_train(before, name, int(hours * 3600))
    after = before
    for name, seconds in {"dragged": 300, "next": 120, "beyond": 60, "evening": 30}.items():
        after = edits.shift_train(after, name, seconds)
    found = disturbance(before, after, "dragged")
    assert (sorted(found.shifts), found.rerouted, found.unrelated) == ([30, 60, 120], 0, 1)
