"""A module for each view of a station, which names it `VIEW`."""
