"""The base of every part of a project."""

from msgspec import Struct


class Value(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """An immutable part of a project. Change one with `msgspec.structs.replace`."""
