"""Intercomparison of SST data sets, after Hilland, Chelton and Njoku (1985)."""
