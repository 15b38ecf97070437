# The `soundings` section of the settings. "Phillips" is section 2 of his 1981 paper on cloudy winter retrievals.
# Values marked "ours" have not been tuned on real data.
radiosondes: null               # IGRA 2 file, folder or s3:// prefix. The weekly flow is off without it
source: null                    # MSU and HIRS Level 1b, if they are not in the main source
sst: null                       # a netCDF field, or the word climatology, in place of the archive's fields
cron: "0 6 * * 1"
history_weeks: 10               # Phillips had 69 days
field_age_days: 3               # ours: how old a field may stand in for that of a missing day
ship_prefixes: [ZZ]             # of station ids: IGRA's country code for the ocean
boxes:                          # all ours. Phillips had NESS's boxes and retrieval paths, which Level 1b lacks
  zenith_deg: 45                # leaves out the outermost MSU spot on each side
  reach_km: 110                 # HIRS spots this near go with an MSU spot
  least_hirs_spots: 4
  pure_share: 0.9               # of those spots, for a box to be sea or land, and to be clear or cloudy
  sea_clear_k: -6               # a spot is clear if HIRS 8 minus the SST is above this
  land_clear_k: 5               # or, over land, HIRS 8 minus MSU 1
layers:
  least_surface_hpa: 985        # Phillips: for the lowest layer
  widest_gap_ratio: 1.51        # ours: of the pressures of successive levels; 150 to 100 hPa passes
  thickness_check_k: 2          # ours: how far a layer's mean may be from what its reported heights imply
collocation:
  radius_km: 600                # Phillips
  ascents_apart_hours: 12       # Phillips
  # Phillips prints "MSU2 - MSU1 > 12" as the sign of rain. We infer "<": over a rain-free sea MSU 1 is far colder
  # than MSU 2, and rain warms it.
  rain_below_k: 12
  ascents_apart_km: 300         # ours: how far a ship may move between them
  maritime_land_share: 0.3      # ours: at most this much land within the radius
  continental_land_share: 0.7   # ours: at least this much
fit:
  cloudy_below: 150             # Phillips: his e, which is 100 cloudy, 200 partly cloudy, 300 clear
  clear_above: 200
  period_days: 14               # his were 12 to 18
  screening_periods: 2          # Phillips
  least_predictors: 3           # Phillips
  gross_error_k: 10             # Phillips inspected these; we fit without them
  least_collocations: 30        # ours: in a period, for a layer. His smallest period had 67 cloudy ones
  south_deg: -90                # the belt of stations that is used. His lay from 32 to 66 north
  north_deg: 90
