"""Seeded generators of invented timetables. `python -m tools.samples` rewrites `sample_data/`."""
