"""Building a timetable by hand: the tools on the charts and on the map, and their dialogs."""
