"""Level 1 input: NOAA POD Level 1b and EUMETSAT Level 1c."""
