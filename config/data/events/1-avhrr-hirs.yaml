# Walton 1987, appendix A, up to the multichannel method. POD guide appendix E.1 has the same entries in clean print.
# docs/events.md gives the format.
- id: 1978-10-13-tiros-n-launch
  effective: 1978-10-13
  kind: launch
  title: TIROS-N is launched, the first of the series that follows ITOS
  source: &a Walton 1987 appendix A
- id: 1978-12-04-our-values
  effective: 1978-12-04
  kind: threshold
  title: Our values for what the record never states
  source: ours
  changes:
    operation:
      sst_limits_k: [268, 313]
      sounder: {cut_sigmas: 3, least_clear_samples: 10, zenith_deg: 45, neighbour_radius_km: 150}  # 45 as later
      multichannel:
        albedo_range_percent: 0.5
        reflectance_surface_percent: 5
        reflectance_path_percent: 1.2
        day: {least_t4_k: 260}
        night: {least_t4_k: 268, intercomparison_k: 2.0}  # the loosest that was ever logged
- id: 1978-12-04-inferred-values
  effective: 1978-12-04
  kind: threshold
  title: First values that later entries imply by naming what they replace
  source: >-
    Inferred from POD guide appendix E (1980-04-29, 1980-08-26, 1982-11-17, 1983-05-10, 1984-03-28, 1984-07-25,
    1988-08-11) and Walton 1987 section 5 (the noise of channel 4)
  changes:
    operation:
      land_distance_km: 50
      space_variance_counts2: 1
      sounder: {noise_k: 0.1, largest_correction_k: 8}
      multichannel:
        spacing_pixels: 6
        day_solar_zenith_deg: 75
        night_solar_zenith_deg: 90
        twilight_albedo_percent: 10
        climatology_k: 7
        day: {array_pixels: 2, zenith_deg: 45}
        night: {array_pixels: 2, zenith_deg: 45, t4_range_counts: 2}
- id: 1978-12-04-avhrr-hirs
  effective: 1978-12-04
  kind: algorithm
  title: SST production starts from TIROS-N, on 11 x 11 targets, with the fields set to December's climatology
  source: *a
  not_replayed: >-
    The cut of the truncated normal, the zenith limit, the reach of a HIRS spot and the analysis weights are ours.
    The climatology is not NOAA's. HIRS band corrections are applied, which NOAA was not yet doing in 1980.
  changes:
    satellites: [TIROS-N]
    operation:
      method: sounder
      sounder:
        {target_pixels: 11, window_offset_k: 1, window_difference_k: 2, least_lapse_k: 17,
         least_clear_north: 0.98, least_clear_south: 0.98, most_clear: 1.20}
- id: 1978-12-04-tiros-n-coefficients
  effective: 1978-12-04
  kind: coefficients
  satellite: TIROS-N
  title: Discriminants and attenuation corrections of types 129 and 130, fitted to two days of November
  source: *a
  corrections:
    - printed: 0.02080572 (T11 - climatology)
      used: 0.02080572 (T11 - climatology + 50), inferred
      why: As printed, clear sky gives about -0.05 and never 0.98 to 1.20. Adding 40, as in table 1, gives 0.78.
  changes:
    operation:
      sounder:
        discriminant: {climatology: -0.009963863, h8_minus_h5: 0.02248869, h10_minus_h11: 0.002171421, slant: -0.1852268}
        attenuation: {constant: -14.98916, field: 0.04699983, field_minus_h11: 0.1256545, slant: 1.047428}
        avhrr_only:
          discriminant: {t4: 0.02080572, t4_offset_k: 50, climatology: 0.003665414, slant: 0.04795260}
          attenuation: {constant: -31.55946, field: 0.1177870, slant: 1.686770}
- {id: 1979-01-01-directory-errors, effective: 1979-01-01, kind: note, source: *a,
   title: The change of year damages the directory of the week's observation file}
- id: 1979-02-01-neighbour-check
  effective: 1979-02-01
  kind: algorithm
  title: Tropical observations run cold from leftover cloud, so each must be within 1 K of its neighbours
  source: *a
  changes: {operation: {sounder: {neighbour_limit_k: 1, neighbour_latitude_deg: 20}}}
- {id: 1979-02-28-tiros-n-operational, effective: 1979-02-28, kind: satellite_switch, source: *a,
   title: "ITOS ends and TIROS-N is formally operational, with its archive kept from the start of 1979"}
- id: 1979-05-09-warm-limit
  effective: 1979-05-09
  kind: threshold
  title: The neighbour check gives way to a stricter discriminant limit above 297 K
  source: *a
  changes: {operation: {sounder: {neighbour_limit_k: null, warm_above_k: 297, least_clear_warm: 1.02}}}
- {id: 1979-06-10-date-line, effective: 1979-06-10, kind: note, source: *a,
   title: A software fault that left a gap in retrievals near the date line is mended}
- id: 1979-06-27-noaa-6-launch
  effective: 1979-06-27
  kind: launch
  title: NOAA-6 is launched
  source: *a
  corrections: [{printed: 10/13/79, used: "1979-06-27", why: POD guide appendix E}]
- {id: 1979-11-01-summer-bias, effective: 1979-11-01, kind: note, source: *a,
   title: "From April to autumn the correction was too large north of 30N, and SST off north-west Africa too warm"}
- {id: 1980-01-01-heat-budget-grids, effective: 1980-01-01, kind: note, source: *a,
   title: The heat budget's Mercator fields now derive from the polar ones}
- {id: 1980-01-20-tiros-n-fails, effective: 1980-01-20, until: 1980-01-25, kind: outage, source: *a,
   title: "TIROS-N's computer fails, and no SST is made until NOAA-6 has coefficients"}
- {id: 1980-01-22-noaa-6-operational, effective: 1980-01-22, kind: satellite_switch, source: *a,
   title: NOAA-6 is operational, changes: {satellites: [NOAA-6]}}
- id: 1980-01-25-noaa-6-coefficients
  effective: 1980-01-25
  kind: coefficients
  satellite: NOAA-6
  title: SST from NOAA-6 starts, fitted to the northern climatology; type 130 is not used
  source: *a
  corrections: [{printed: "-0.19640E-02", used: "-19.640", why: Equation 26. As printed the correction is over 20 K.}]
  changes:
    operation:
      sounder:
        discriminant: {climatology: -0.0068785, h8_minus_h5: 0.023452, h10_minus_h11: 0.0016013, slant: -0.17712}
        attenuation: {constant: -19.640, field: 0.060360, field_minus_h11: 0.15323, slant: 2.1380}
- {id: 1980-01-28-accuracy-falls, effective: 1980-01-28, kind: note, source: *a,
   title: "Accuracy has been falling for days, and the regression is the cause"}
- id: 1980-01-29-noaa-6-attenuation
  effective: 1980-01-29
  kind: coefficients
  satellite: NOAA-6
  title: The attenuation correction is refitted to the last TIROS-N field
  source: *a
  changes:
    operation: {sounder: {attenuation: {constant: -20.67618, field: 0.06683129, field_minus_h11: 0.1394463, slant: 2.606292}}}
- {id: 1980-04-29-space-noise, effective: 1980-04-29, kind: threshold, source: *a,
   title: "Noise was costing up to 16% of the data, so the space view may now have a variance of 2",
   changes: {operation: {space_variance_counts2: 2}}}
- {id: 1980-04-30-lapse-limit, effective: 1980-04-30, kind: threshold, source: *a,
   title: "H8 - H7 need only exceed 15 K, for the sake of high latitudes",
   changes: {operation: {sounder: {least_lapse_k: 15}}}}
- {id: 1980-05-02-heat-budget-module, effective: 1980-05-02, kind: note, source: *a,
   title: The heat budget learns to tell day from night for a morning satellite}
- id: 1980-08-05-noaa-6-discriminant
  effective: 1980-08-05
  kind: coefficients
  satellite: NOAA-6
  title: The discriminant is refitted to data that pass the 15 K test
  source: *a
  changes:
    operation:
      sounder: {discriminant: {climatology: -0.0078161, h8_minus_h5: 0.022398, h10_minus_h11: 0.0041897, slant: -0.15995}}
- id: 1980-08-05-discriminant-limits
  effective: 1980-08-05
  kind: threshold
  title: The discriminant's least value depends on temperature and hemisphere
  source: *a
  corrections: [{printed: 1.03 above 290 K, used: as printed, why: Doubtful. Appendix B says 1.02 above 26 C.}]
  changes:
    operation: {sounder: {warm_above_k: 290, least_clear_warm: 1.03, least_clear_south: 0.99, least_clear_north: 0.98}}
- id: 1980-08-06-noaa-6-lapse-table
  effective: 1980-08-06
  kind: algorithm
  satellite: NOAA-6
  title: Against the warm bias of summer, the table's value minus (H8 - H7) is added to the SST
  source: *a
  changes:
    operation:
      sounder:
        lapse_table_k: [
          [270, 14.5], [271, 14.6], [272, 14.8], [273, 14.9], [274, 15.1], [275, 15.4], [276, 15.6], [277, 15.8],
          [278, 16.0], [279, 16.3], [280, 16.6], [281, 16.9], [282, 17.0], [283, 17.3], [284, 17.4], [285, 17.8],
          [286, 18.4], [287, 18.9], [288, 19.0], [289, 19.1], [290, 19.3], [291, 19.4], [292, 19.5], [293, 19.6],
          [294, 20.0], [295, 20.5], [296, 20.8], [297, 21.1], [298, 21.3], [299, 21.0]]
- {id: 1980-08-26-correction-limit, effective: 1980-08-26, kind: note, source: *a,
   title: "The 8 K limit on the correction is found to cost the western Pacific; it stays, but fits may use 15 K"}
- id: 1980-11-20-heat-budget-reset
  effective: 1980-11-20
  kind: note
  title: A disk error misdates a heat budget observation, and its fields are reset
  source: *a
  corrections: [{printed: 1/20/80, used: "1980-11-20", why: The entry's own text names that day.}]
- id: 1980-12-31-wrong-date
  effective: 1980-12-31
  until: 1981-01-01
  kind: note
  title: A mistyped date loses eight hours of data
  source: *a
  not_replayed: The lost hours are not recorded.
  corrections: [{printed: 1/31/80, used: "1980-12-31, probably", why: Its place in the list.}]
- {id: 1981-01-24-heat-budget-module, effective: 1981-01-24, kind: note, source: *a,
   title: A bad program spoils a week of the absorbed solar field}
- {id: 1981-01-26-field-reloaded, effective: 1981-01-26, kind: note, source: *a,
   title: "A computer fault loses the 100 km field, and it is rebuilt without the data of 25 January"}
- {id: 1981-02-06-heat-budget-lost, effective: 1981-02-06, kind: note, source: *a,
   title: A run after midnight loses the heat budget field of 4 February}
- {id: 1981-08-19-noaa-7-operational, effective: 1981-08-19, kind: satellite_switch, source: *a,
   title: NOAA-7 replaces NOAA-6, changes: {satellites: [NOAA-7]}}
- id: 1981-08-19-noaa-7-coefficients
  effective: 1981-08-19
  kind: coefficients
  satellite: NOAA-7
  title: NOAA-7's functions, fitted to the NOAA-6 field; its lapse table is for the north only
  source: *a
  corrections: [{printed: 21.9 at 297 K, used: as printed, why: Doubtful. Its neighbours are 20.7 and 21.2.}]
  changes:
    operation:
      sounder:
        discriminant: {climatology: -0.005565330, h8_minus_h5: 0.02280071, h10_minus_h11: 0.002125098, slant: -0.1565646}
        attenuation: {constant: -13.37065, field: 0.03274177, field_minus_h11: 0.2143435, slant: 0.9215280}
        lapse_north_only: true
        lapse_table_k: [
          [270, 14.5], [271, 14.6], [272, 14.8], [273, 14.9], [274, 15.1], [275, 15.4], [276, 15.6], [277, 15.8],
          [278, 16.0], [279, 16.3], [280, 16.6], [281, 16.9], [282, 17.0], [283, 17.3], [284, 17.4], [285, 18.6],
          [286, 19.3], [287, 19.7], [288, 19.7], [289, 19.3], [290, 19.2], [291, 19.4], [292, 19.4], [293, 19.4],
          [294, 19.6], [295, 20.5], [296, 20.7], [297, 21.9], [298, 21.2], [299, 20.9]]
- id: 1981-08-24-purge
  effective: 1981-08-24
  until: 1981-08-26
  kind: purge
  title: A faulty disk gives wrong calibration coefficients
  source: Walton 1987 appendix A, 1981-08-25
  not_replayed: NOAA purged most of these two days, and does not say what it kept. We purge all.
- id: 1981-09-17-purge
  effective: 1981-09-17
  until: 1981-09-17T21:20:00Z
  kind: purge
  title: Wrong calibration coefficients until 21:19
  source: *a
  corrections: [{printed: 00002 to 21192, used: 0000Z to 2119Z, why: POD guide appendix E}]
- {id: 1981-09-28-purge, effective: 1981-09-28T00:18:00Z, until: 1981-09-28T14:08:00Z, kind: purge, source: *a,
   title: "Wrong calibration coefficients from 00:18 to 14:07"}
