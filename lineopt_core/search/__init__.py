"""A problem, the settings of a search, and the one driver that runs any method."""
