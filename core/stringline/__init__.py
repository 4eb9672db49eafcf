"""Stringline: railway timetables, their conflicts, and plans without them."""
