"""The chart of rosters: which unit works which trains."""
