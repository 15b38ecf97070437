# The historical recipe, as changes to modern.yaml. All that has a date is in events/.
calibration: file
screening:
  channel_3_noise_counts: 1023       # NOAA's limits are not recorded, so a noisy channel 3 is used as it is
grid:
  south_deg: -70                     # POD guide 5.2.1
  north_deg: 70
analysis:
  full_cell_pixels: 1                # a target is a whole observation
