"""Makes a layout from tracks with things at positions along them, as railML and RailJSON have."""
