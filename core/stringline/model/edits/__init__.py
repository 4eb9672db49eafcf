"""Edits: functions from a project to a project that shares what they leave alone.

An edit that is refused raises EditError. None makes a plan earlier than its request.
"""

from stringline.model.edits.infrastructure import add_corridor, update_section, update_station
from stringline.model.edits.locks import (
    lock_order,
    lock_platform,
    lock_route,
    lock_times,
    order_locked,
    unlock_order,
)
from stringline.model.edits.settings import set_bounds, set_objective, update_category
from stringline.model.edits.times import (
    delay_train,
    earliest_shift,
    reset_plan,
    set_dwell,
    shift_train,
)
from stringline.model.edits.trains import (
    copy_train,
    delete_trains,
    set_section_track,
    set_track,
    update_call,
    update_train,
)

__all__ = [
    "add_corridor",
    "copy_train",
    "delay_train",
    "delete_trains",
    "earliest_shift",
    "lock_order",
    "lock_platform",
    "lock_route",
    "lock_times",
    "order_locked",
    "reset_plan",
    "set_bounds",
    "set_dwell",
    "set_objective",
    "set_section_track",
    "set_track",
    "shift_train",
    "unlock_order",
    "update_call",
    "update_category",
    "update_section",
    "update_station",
    "update_train",
]
