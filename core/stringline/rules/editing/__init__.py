"""The edits with which a timetable is built by hand, beyond those of `model.edits`.

Each is a function from a project to a project, and raises EditError if it is refused. Pass the
result of any edit through `carry_over`, which keeps the members of patterns alike.
"""

from stringline.rules.editing.carrying import carry_over
from stringline.rules.editing.categories import add_category, change_category, delete_category
from stringline.rules.editing.clipboard import (
    grid_text,
    has_headings,
    paste_into_sheet,
    paste_times,
    paste_trains,
    sheet_text,
    table_text,
)
from stringline.rules.editing.days import days_of, describe_days, is_one_day, set_days
from stringline.rules.editing.grid import (
    Cell,
    Grid,
    SheetRow,
    cell_at,
    cell_text,
    enter,
    station_sheet,
    timetable_grid,
)
from stringline.rules.editing.links import (
    add_link,
    delete_links,
    fellow_links,
    propose_link,
    rosters,
    units_needed,
    update_links,
)
from stringline.rules.editing.members import day_names
from stringline.rules.editing.network import (
    add_section,
    add_station,
    change_section,
    delete_corridor,
    move_station,
    rename_corridor,
    rename_station,
)
from stringline.rules.editing.patterns import (
    detach,
    dissolve_pattern,
    pattern_span,
    repeat_train,
    update_pattern,
)
from stringline.rules.editing.scenarios import (
    add_scenario,
    delete_scenario,
    rename_scenario,
    scenario_names,
    scenario_project,
    switch_scenario,
)
from stringline.rules.editing.surgery import delete_section, delete_station, split_section
from stringline.rules.editing.times import read_time, set_stop, set_time, type_time
from stringline.rules.editing.trains import (
    cut_train,
    extend_train,
    new_train,
    reroute_train,
    reverse_train,
    shift_trains,
    update_trains,
)
from stringline.rules.editing.works import (
    add_possession,
    add_speed_restriction,
    delete_work,
    update_work,
)

__all__ = [
    "Cell",
    "Grid",
    "SheetRow",
    "add_category",
    "add_link",
    "add_possession",
    "add_scenario",
    "add_section",
    "add_speed_restriction",
    "add_station",
    "carry_over",
    "cell_at",
    "cell_text",
    "change_category",
    "change_section",
    "cut_train",
    "day_names",
    "days_of",
    "delete_category",
    "delete_corridor",
    "delete_links",
    "delete_scenario",
    "delete_section",
    "delete_station",
    "delete_work",
    "describe_days",
    "detach",
    "dissolve_pattern",
    "enter",
    "extend_train",
    "fellow_links",
    "grid_text",
    "has_headings",
    "is_one_day",
    "move_station",
    "new_train",
    "paste_into_sheet",
    "paste_times",
    "paste_trains",
    "pattern_span",
    "propose_link",
    "read_time",
    "rename_corridor",
    "rename_scenario",
    "rename_station",
    "repeat_train",
    "reroute_train",
    "reverse_train",
    "rosters",
    "scenario_names",
    "scenario_project",
    "set_days",
    "set_stop",
    "set_time",
    "sheet_text",
    "shift_trains",
    "split_section",
    "station_sheet",
    "switch_scenario",
    "table_text",
    "timetable_grid",
    "type_time",
    "units_needed",
    "update_links",
    "update_pattern",
    "update_trains",
    "update_work",
]
