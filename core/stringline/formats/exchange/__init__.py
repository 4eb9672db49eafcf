"""What the formats of other timetable tools have in common, for reading and for writing."""
