"""In situ reports: ICOADS, NDBC, CSV and iQuam."""
