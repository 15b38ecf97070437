# The modern recipe. Any key can be changed in a settings file.
# "log" is the events log of POD guide appendix E. "ours" is a value that we chose; none was fitted to data.
# "slant" is the secant of the satellite zenith, minus 1.
screening:
  day_solar_zenith_deg: 75           # log, 1984-07-25; twilight lies between the two
  night_solar_zenith_deg: 90         # log, 1984-07-25
  channel_3_noise_counts: 4          # ours; the log (1983-09-27) has 1.36 as sound and 16 as useless
  t4_limits_k: [268, 310]            # ours; the log's 270 (1987-01-20) would lose water near freezing
  t4_range_k: 1.0                    # Pathfinder; range over 3 x 3 pixels
  least_clear_neighbours: 6          # ours, a quarter of the 24 around; added on seeing the real NOAA-6 lines
  albedo_range_percent: 0.8          # ours; range of channel 2 over 3 x 3 pixels
  albedo_range_per_glint: 0.1        # ours; share of the glint allowance added to that
  reflectance_surface_percent: 5     # ours; times the cosine of the solar zenith
  reflectance_path_percent: 1.2      # ours; times the secant. The log (1984-07-25) allows 1 at twilight
  glint_peak_percent: 40             # ours
  glint_width_deg: 22                # ours
  glint_flag_deg: 25                 # ours; nearer than this, brightness cannot tell cloud from sea
  # Rows of T4 and the largest clear difference. 3.5 is the log's (1987-01-20); the rest is ours.
  split_cirrus_k: [[270, 1.5], [280, 2.2], [290, 3.2], [295, 3.5]]
  split_cirrus_per_slant_k: 1.0      # ours
  split_least_k: -0.5                # ours; the US Navy's 0, less an allowance for noise and inversions
  dual_cirrus_k: [[270, 1.5], [280, 2.0], [290, 3.2], [295, 4.5]]  # ours; T3 - T4, at night
  dual_cirrus_per_slant_k: 1.5       # ours
  low_stratus_k: 0.7                 # log, 1981-12-02; largest T4 - T3
  low_stratus_per_slant_k: 0.4       # ours; dry air absorbs more at 3.7 than at 11 micrometres
  ice_climatology_k: 271.65          # ours; ice is likely where the climatology is no warmer
  best_t4_range_k: 0.6               # Pathfinder; above it, level 4 at most
  best_zenith_deg: 53                # log, 1985-10-28: the range of the published sets. Beyond it, level 4 at most
  acceptable_zenith_deg: 60          # ours; beyond it, level 3 at most, until a refit is borne out there
retrieval:
  sst_limits_k: [271.15, 310]        # ours
  open_water_k: 273.15               # ours; where ice is likely, a colder pixel is taken as ice
  agreement_k: 2.0                   # log, 1991-10-03; among split, dual and triple window
  single_channel_agreement_k: 3.0    # ours; between dual window and single channel
  agreement_per_slant_k: 1.0         # ours
  plain_zenith_deg: [45, 53]         # log, 1984-03-28; beyond each, an equation with no zenith term costs a level
  reference_k: 1.0                   # ours; with the next, near Pathfinder's 2 K for a well observed field
  reference_per_error: 2.0           # ours; times the first guess's error
  reference_margin_k: 5.0            # ours; a pixel shown clear is only demoted within this much more
  reference_per_day_k: 0.5           # ours; widening for each day that the field went unobserved
  reference_most_for_age_k: 3.0      # ours
  uncertainty_k: [1.5, 0.8, 0.5, 0.4]  # ours, not measured; standard deviation of levels 2, 3, 4 and 5
l3_spacing_deg: 0.25                 # ours
grid:
  name: GLOB
  spacing_deg: 1.0                   # POD guide 5.2.1
  south_deg: -90
  north_deg: 90
  west_deg: -180
  east_deg: 180
analysis:                            # all ours: POD guide 5.2 names such parameters but gives no values
  radius_spacings: [[0.5, 1.5], [2.5, 0.75]]  # rows of gradient (K per 100 km) and radius (grid spacings)
  full_cell_pixels: 8                # an L3 cell with fewer pixels weighs less in proportion
  shared_error_fraction: 0.4         # share of an observation's variance that averaging does not remove
  drift_k2_per_day: 0.04             # variance that a value gains in a day; sets the decay of reliability
  disagreement_share: 0.5            # share of the remaining misfit that is counted as error
  climatology_error_k: 1.0
  inland_climatology_error_k: 5.0    # ocean climatologies only interpolate across inland seas
  largest_error_k: 3.0               # age alone takes the error no higher
  night_reliability: 1.0             # factor on the reliability of observations at night
  trusted_age_days: 30               # older values give way to the climatology as first guess, never in the field
quality_control:                     # of in situ reports; ours, after the checks that iQuam names
  sst_limits_k: [270.65, 310.15]
  climatology_k: 5                   # OSI SAF
  ship_km_per_hour: 60               # also for platforms of unknown type
  buoy_km_per_hour: 15
  position_km: 20                    # allowed between any two reports, for rounded positions
  spike_k: 1.5                       # a jump out and back by more than this, plus the next two
  spike_per_hour_k: 0.1
  spike_per_km_k: 0.01
  history_days: 14                   # a day's reports are checked with those of so many days before
  platform_least_reports: 4          # over half a day or more, before a platform can be called steadily off
  platform_radius_km: 1000
  platform_k: 2.5                    # its median anomaly against that of its 3 to 8 nearest neighbours
  lone_platform_k: 4                 # with fewer neighbours, against the climatology
matchups:
  method: nearest                    # or warmest_3x3: Walton 1988, section 6
  hours: 3                           # OSI SAF
  distance_km: 20                    # ours
  array_range_k: 0.2                 # Walton 1988; for warmest_3x3
  late_days: 14                      # ours; before a refit, days so far back are matched again if their reports changed
  least_buoy_share: 0.7              # ours; warn when fewer buoys report than this share of the usual number
refit:                               # all ours
  form: nlsst                        # or mcsst, cpsst
  truth: insitu                      # or field, climatology
  window_days: 28
  widest_window_days: 84             # the window widens a week at a time, until day and night have
  wanted_matchups: 300               # so many matchups each
  held_out_share: 0.3                # the latest; never older than a week
  least_fitted: 30
  least_held_out: 12
  cell_deg: 10                       # cells, for the weights against crowding and for the next two
  ship_weight: 0.1
  few_buoys: 5                       # ships count in cells with fewer buoy matchups
  least_sensitivity: 0.8
  largest_scatter_k: 0.7             # of a candidate on the held-out matchups
  largest_coarse_scatter_k: 1.5      # the same for one channel, for ships, and for a field as truth
  largest_bias_k: 0.3                # likewise, plus two standard errors
  largest_shift_k: 3                 # a larger change of the mean SST is left to an operator
  belts_deg: []                      # strata: the latitudes of belts' centres, such as [-45, 0, 45]
  zenith_nodes_deg: []               # such as [0, 45, 60]
  regions: {}                        # name: [south, north, west, east]
  region_edge_deg: 5
validation:                          # Hilland and others 1985, but where marked
  largest_anomaly_k: 5.75
  least_ship_reports: 6              # in a cell that has nothing else
  least_common_cells: 10             # ours; for a pair or a triplet
  least_quality: 4                   # ours; of GHRSST files. One less for our own four-channel satellites
  quality_control: true              # ours; false keeps all in situ reports but the impossible and the producer's rejects
  regions:                           # table 3, as south, north, west, east; its tables stop at 55 degrees
    global: [-55, 55, 0, 360]
    North Pacific: [0, 55, 100, 290]
    South Pacific: [-55, 0, 100, 290]
    North Atlantic: [0, 55, 290, 360]
  bands:
    40N-60N: [40, 60, 0, 360]
    20N-40N: [20, 40, 0, 360]
    0-20N: [0, 20, 0, 360]
    20S-0: [-20, 0, 0, 360]
    40S-20S: [-40, -20, 0, 360]
    60S-40S: [-60, -40, 0, 360]
  spot_windows:                      # table 4: hours either way, and distances in km
    satellite: [12, [100]]
    ship: [6, [100]]
    profile: [12, [20, 100]]         # its XBT; here also Argo, and any other platform
    buoy: [12, [20]]
  ship_check_km: 100                 # these three: Walton 1987, appendix B.C
  ship_check_days: 3
  ship_check_anomaly_k: 7
  datasets: {}                       # name: path, as --dataset gives them; the monthly flow uses these
