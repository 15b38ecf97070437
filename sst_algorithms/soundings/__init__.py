"""Temperature soundings over the sea, by regression on radiosondes (Phillips 1981)."""
