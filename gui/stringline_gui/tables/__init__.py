"""The timetable, the station sheet, and the tables of the network and the categories."""
