# The rest of Walton 1987 appendix A, then POD guide appendix E.1. Entries on other products, navigation and computers
# are left out after 1982-02-23.
- id: 1981-11-17-multichannel
  effective: 1981-11-17
  kind: algorithm
  title: The multichannel method takes over, with types 151 and 152 on 8 km arrays about 25 km apart
  source: Walton 1987 appendix A, and POD guide appendix E, 1983-10-10, for the night's reliability
  not_replayed: >-
    The search pattern, the visible tests, the gross test at night, the first intercomparison limit and the channel 3
    noise limits are not recorded. Ours stand in, but for the last.
  changes: {analysis: {night_reliability: 0.75}, operation: {method: multichannel}}
- id: 1981-11-17-noaa-7-equations
  effective: 1981-11-17
  kind: coefficients
  satellite: NOAA-7
  title: Quadratic split window by day and triple window at night, with two more to check it
  source: Walton 1987 appendix A, and POD guide appendix E for the two
  changes:
    operation:
      multichannel:
        day: {equation: day_split}
        night: {equation: night_triple, compared_with: [night_split, night_dual]}
      equations:
        day_split: {result: celsius, constant: -286.48, terms: {t4: 1.046, split: 1.666, split_squared: 0.528}}
        night_triple: {result: celsius, constant: -278.515, terms: {t4: 1.0224, triple: 1.00144}}
        night_split: {result: celsius, constant: -294.27, terms: {t4: 1.07226, split: 1.7085, split_squared: 0.542}}
        night_dual: {result: celsius, constant: -287.76, terms: {t4: 1.0574, dual: 1.5044}}
- id: 1981-11-24-day-precision
  effective: 1981-11-24
  kind: coefficients
  satellite: NOAA-7
  title: The day equation gets more digits
  source: Walton 1987 appendix A
  changes:
    operation:
      equations:
        day_split: {result: celsius, constant: -286.4595, terms: {t4: 1.046, split: 1.6662, split_squared: 0.5285}}
- id: 1981-11-25-system-error
  effective: 1981-11-25
  until: 1981-11-26
  kind: outage
  title: A system error leaves this day without observations
  source: Walton 1987 appendix A, 1981-11-27
- id: 1981-11-30-mixed-monthly-charts
  effective: 1981-11-30
  kind: note
  title: November's charts mix the two methods
  source: Walton 1987 appendix A
- id: 1981-12-02-low-stratus
  effective: 1981-12-02
  kind: threshold
  title: At night T4 - T3 may be at most 0.7 K
  source: Walton 1987 appendix A
  changes: {operation: {multichannel: {night: {stratus_k: 0.7}}}}
- id: 1981-12-31-multichannel-monthly-charts
  effective: 1981-12-31
  kind: note
  title: December's charts are the first of multichannel data alone
  source: Walton 1987 appendix A
- id: 1982-02-23-linear-day
  effective: 1982-02-23
  kind: coefficients
  satellite: NOAA-7
  title: The day equation becomes linear; sampling is denser off Peru and the eastern and southern United States
  source: Walton 1987 appendix A
  not_replayed: 'Sampling is every 25 km everywhere: the high-density areas are not replayed.'
  changes:
    operation: {equations: {day_split: {result: celsius, constant: -283.9267, terms: {t4: 1.0351, split: 3.046}}}}
- id: 1982-06-22-channel-3-noise
  effective: 1982-06-22
  kind: note
  satellite: NOAA-7
  title: Channel 3 grows noisy, and cloud leaks into the field
  source: POD guide appendix E.1
- id: 1982-09-14-analysis-parameters
  effective: 1982-09-14
  kind: note
  title: The analysis gets a smaller search area, and the day a visible threshold table
  source: POD guide appendix E.1
  not_replayed: >-
    No values are given for the analysis. The visible cloud threshold tables are not published; a reflectance limit of
    ours stands in.
- id: 1982-09-15-second-night-correction
  effective: 1982-09-15
  kind: coefficients
  satellite: NOAA-7
  title: Night equations from corrected filter functions and more buoys; the volcano equation was later found wrong
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel: {night: {equation: night_triple, compared_with: [night_split, volcano]}}
      equations:
        night_triple: {result: celsius, constant: -278.46, terms: {t4: 1.0239, triple: 0.9936}}
        night_split: {result: celsius, constant: -288.23, terms: {t4: 1.0527, split: 2.6272}}
        volcano: {result: celsius, constant: -260.46, terms: {dual: 1.9708, t5: 0.9675}}
- id: 1982-10-13-channel-3-uniformity-off
  effective: 1982-10-13
  kind: note
  satellite: NOAA-7
  title: The channel 3 uniformity test is turned off
  source: POD guide appendix E.1
  not_replayed: Its limit until then is not recorded, so it was never applied.
- id: 1982-10-27-channel-3-uniformity
  effective: 1982-10-27
  kind: threshold
  title: Channel 3 may range over 15 counts at night, and the noise limit rises
  source: POD guide appendix E.1
  not_replayed: The noise limit is not given.
  changes: {operation: {multichannel: {night: {t3_range_counts: 15}}}}
- id: 1982-11-01-day-search-pattern
  effective: 1982-11-01
  kind: note
  title: Faults in the day's search pattern are mended
  source: POD guide appendix E.1
- id: 1982-11-17-night-4x4
  effective: 1982-11-17
  kind: algorithm
  title: Night arrays are 4 x 4, with 4 counts of range in channel 4 and no test of channel 3
  source: POD guide appendix E.1
  not_replayed: The entry of 1984-08-16 implies an unrecorded return to 2 x 2.
  changes: {operation: {multichannel: {night: {array_pixels: 4, t4_range_counts: 4, t3_range_counts: null}}}}
- id: 1982-12-15-gross-test-channel-4
  effective: 1982-12-15
  kind: note
  title: The night's gross test moves from channel 3 to 4, and the noise limit rises
  source: POD guide appendix E.1
  not_replayed: No values are given; our gross test is always on channel 4.
- id: 1982-12-19-bad-calibration
  effective: 1982-12-19
  until: 1982-12-21
  kind: outage
  title: Wrong calibration coefficients cost two days
  source: POD guide appendix E.1, 1982-12-22
  not_replayed: One orbit survived; the record does not say which.
- id: 1983-01-24-dual-check
  effective: 1983-01-24
  kind: coefficients
  satellite: NOAA-7
  title: A dual window replaces the volcano equation as a check
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel: {night: {equation: night_triple, compared_with: [night_split, night_dual]}}
      equations: {night_dual: {result: celsius, constant: -272.47, terms: {t3: 1.0063, dual: 0.4481}}}
- id: 1983-02-03-second-day-correction
  effective: 1983-02-03
  kind: coefficients
  satellite: NOAA-7
  title: Second bias correction of the day equation
  source: POD guide appendix E.1
  corrections: [{printed: (T1-T12), used: (T11-T12), why: It is a split window.}]
  changes:
    operation: {equations: {day_split: {result: celsius, constant: -279.23, terms: {t4: 1.0209, split: 2.5438}}}}
- id: 1983-05-10-coastal-tags
  effective: 1983-05-10
  kind: note
  title: Along United States coasts observations may come within 10 km of land
  source: POD guide appendix E.1
  not_replayed: The areas of fine land tags are not replayed.
- id: 1983-07-25-no-night
  effective: 1983-07-25
  kind: algorithm
  satellite: NOAA-7
  title: Interference in channel 3 ends night observations
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {equation: null}}}}
- id: 1983-08-14-relaxed-visible-test
  effective: 1983-08-14
  kind: note
  title: Where the day finds nothing, the warmest uniform spot is tried at 1.5 times the visible limit
  source: POD guide appendix E.1
  not_replayed: Relaxed observations (type 159) are not made.
- id: 1983-09-20-outgassing
  effective: 1983-09-20
  until: 1983-09-28T22:00:00Z
  kind: outage
  satellite: NOAA-7
  title: NOAA-7's infrared channels are off for outgassing, which cuts channel 3's noise from 16 counts to 1.36
  source: POD guide appendix E.1
- id: 1983-09-28-night-resumes
  effective: 1983-09-28T22:00:00Z
  kind: algorithm
  satellite: NOAA-7
  title: Day and night observations resume
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {equation: night_triple}}}}
- id: 1983-10-06-fields-lost
  effective: 1983-10-06
  kind: note
  title: A disk crash loses three days of fields
  source: POD guide appendix E.1
- id: 1983-10-10-equal-reliability
  effective: 1983-10-10
  kind: threshold
  title: Night observations weigh as much as those of the day
  source: POD guide appendix E.1
  changes: {analysis: {night_reliability: 1.0}}
- id: 1983-11-29-third-day-correction
  effective: 1983-11-29
  kind: coefficients
  satellite: NOAA-7
  title: Third bias correction of the day equation
  source: POD guide appendix E.1
  changes:
    operation: {equations: {day_split: {result: celsius, constant: -283.21, terms: {t4: 1.0346, split: 2.5779}}}}
- id: 1984-02-01-third-night-correction
  effective: 1984-02-01
  kind: coefficients
  satellite: NOAA-7
  title: Third bias correction of the night equations
  source: POD guide appendix E.1
  changes:
    operation:
      equations:
        night_triple: {result: celsius, constant: -276.58, terms: {t4: 1.017, triple: 0.9694}}
        night_dual: {result: celsius, constant: -273.34, terms: {t3: 1.5018, t4: -0.493}}
        night_split: {result: celsius, constant: -283.18, terms: {t4: 3.6139, t5: -2.5789}}
- id: 1984-02-17-warmed-instrument
  effective: 1984-02-17
  until: 1984-02-25
  kind: note
  satellite: NOAA-7
  title: Much night data is lost for a week while the instrument is warmed
  source: POD guide appendix E.1, 1984-02-24
  not_replayed: The lost hours are not recorded.
- id: 1984-03-28-day-zenith
  effective: 1984-03-28
  kind: threshold
  title: The day reaches a satellite zenith of 53 degrees
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {day: {zenith_deg: 53}}}}
- id: 1984-07-25-twilight
  effective: 1984-07-25
  kind: threshold
  title: Twilight is processed as night if channel 2 is under 1%, and else not at all
  source: POD guide appendix E.1
  changes:
    operation: {multichannel: {twilight_albedo_percent: 1, day_solar_zenith_deg: 75, night_solar_zenith_deg: 90}}
- id: 1984-08-16-night-3x3
  effective: 1984-08-16
  kind: algorithm
  title: Night arrays are 3 x 3, with a low stratus limit of 0.4 K
  source: POD guide appendix E.1
  not_replayed: Later entries imply unrecorded returns to 0.7 K (1985-07-29) and to 2 x 2 (1987-01-20).
  changes: {operation: {multichannel: {night: {array_pixels: 3, stratus_k: 0.4}}}}
- id: 1984-12-05-tumble
  effective: 1984-12-05
  until: 1984-12-09
  kind: outage
  satellite: NOAA-7
  title: A wrong command sets NOAA-7 tumbling
  source: POD guide appendix E.1, 1984-12-09
- id: 1984-12-12-noaa-9-launch
  effective: 1984-12-12
  kind: launch
  title: NOAA-9 is launched
  source: POD guide appendix E.1
- id: 1984-12-14-heated-instrument
  effective: 1984-12-14
  until: 1984-12-16
  kind: note
  satellite: NOAA-7
  title: Heating spoils the calibration for about a day
  source: POD guide appendix E.1, 1984-12-15
  not_replayed: The lost hours are not recorded.
- id: 1984-12-31-navigation-purge
  effective: 1984-12-31
  until: 1985-01-01
  kind: purge
  title: A clock error of 9 s misplaces all observations by 54 km
  source: POD guide appendix E.1, 1985-01-02
- id: 1985-02-05-noaa-9-operational
  effective: 1985-02-05
  kind: satellite_switch
  title: NOAA-9 replaces NOAA-7
  source: POD guide appendix E.1
  changes: {satellites: [NOAA-9]}
- id: 1985-02-05-noaa-9-equations
  effective: 1985-02-05
  kind: coefficients
  satellite: NOAA-9
  title: NOAA-9's first equations
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel:
        day: {equation: day_split}
        night: {equation: night_triple, compared_with: [night_split, night_dual]}
      equations:
        day_split: {result: celsius, constant: -268.92, terms: {t4: 3.6569, t5: -2.6705}}
        night_triple: {result: celsius, constant: -269.66, terms: {t3: 0.9825, t4: 0.9936, t5: -0.9825}}
        night_split: {result: celsius, constant: -270.42, terms: {t4: 3.6836, t5: -2.69}}
        night_dual: {result: celsius, constant: -269.13, terms: {t3: 1.4951, t4: -0.5015}}
- id: 1985-07-29-low-stratus
  effective: 1985-07-29
  kind: threshold
  title: The low stratus test becomes T5 - T3 under -0.6 K
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {stratus_channel: 5, stratus_k: -0.6}}}}
- id: 1985-10-08-second-day-correction
  effective: 1985-10-08
  kind: coefficients
  satellite: NOAA-9
  title: Second bias correction of the day equation
  source: POD guide appendix E.1
  changes: {operation: {equations: {day_split: {result: celsius, constant: -267.96, terms: {t4: 3.6446, t5: -2.6616}}}}}
- id: 1985-10-15-night-zenith
  effective: 1985-10-15
  kind: threshold
  title: The night reaches a satellite zenith of 53 degrees
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {zenith_deg: 53}}}}
- id: 1985-10-28-zenith-terms
  effective: 1985-10-28
  kind: coefficients
  satellite: NOAA-9
  title: The night equations gain zenith terms
  source: POD guide appendix E.1
  corrections:
    - printed: .403, .738 and 1.55 times the secant; constants -273.923, -273.418 and -276.57
      used: The same times the secant minus 1, with each added to its constant
      why: It is the same equation in our terms.
  changes:
    operation:
      equations:
        night_triple:
          result: celsius
          constant: -273.52
          terms: {t3: 0.9946, t4: 1.0059, t5: -0.9946, triple_slant: 0.465, slant: 0.403}
        night_split:
          result: celsius
          constant: -272.68
          terms: {t4: 3.7028, t5: -2.704, split_slant: -0.27, slant: 0.738}
        night_dual:
          result: celsius
          constant: -275.02
          terms: {t3: 1.5249, t4: -0.5115, dual_slant: 0.958, slant: 1.55}
- id: 1985-12-07-disk-full
  effective: 1985-12-07
  until: 1985-12-08
  kind: note
  title: A full disk loses twelve hours
  source: POD guide appendix E.1
  not_replayed: The lost hours are not recorded.
- id: 1986-02-04-wallops-faults
  effective: 1986-02-04
  until: 1986-02-19
  kind: note
  title: Faults at Wallops lose some data on 4, 5, 10 and 18 February
  source: POD guide appendix E.1
  not_replayed: The lost hours are not recorded.
- id: 1986-03-14-water-damage
  effective: 1986-03-14T01:15:00Z
  until: 1986-03-16T06:00:00Z
  kind: outage
  title: Water in the computer room stops production
  source: POD guide appendix E.1, 1986-03-24
  corrections:
    - printed: 8:15 pm on 13 March to 1:00 am on 16 March, local
      used: Five hours later, in UTC
      why: Local is taken as Eastern Standard Time.
- id: 1986-09-17-noaa-10-launch
  effective: 1986-09-17
  kind: launch
  title: NOAA-10 is launched; it is not used for SST
  source: POD guide appendix E.1
- id: 1986-10-06-nonlinearity
  effective: 1986-10-06
  kind: coefficients
  satellite: NOAA-9
  title: Non-linearity tables come into use, with new night equations
  source: POD guide appendix E.1, and table 1.4.5-3
  changes:
    operation:
      nonlinearity:
        4:
          blackbody_k: [288.15]
          rows: [
            [205, -1.0], [225, -1.5], [245, -1.6], [255, -1.4], [275, -0.9], [285, -0.4], [295, 0.2], [305, 0.9],
            [315, 1.8]]
        5:
          blackbody_k: [288.15]
          rows: [
            [205, -1.4], [225, -1.3], [245, -1.0], [255, -0.8], [275, -0.5], [285, -0.1], [295, 0.2], [305, 0.6],
            [315, 1.0]]
      equations:
        night_split:
          result: celsius
          constant: -274.3641
          terms: {t4: 3.7228, t5: -2.7186, split_slant: -0.27, slant: 0.738}
        night_dual:
          result: celsius
          constant: -276.7163
          terms: {t3: 1.5331, t4: -0.5143, dual_slant: 0.958, slant: 1.55}
        night_triple:
          result: celsius
          constant: -274.9957
          terms: {t4: 1.0113, triple: 0.9999, triple_slant: 0.465, slant: 0.403}
- id: 1986-11-07-negative-space-radiance
  effective: 1986-11-07
  kind: note
  satellite: NOAA-9
  title: By mistake Level 1b goes back to a negative radiance of space, and accuracy falls
  source: POD guide appendix E.1
- id: 1987-01-20-cirrus
  effective: 1987-01-20
  kind: threshold
  title: Night arrays are 3 x 3; T4 - T5 may be at most 3.5 K; by day T4 must be 270 K
  source: POD guide appendix E.1
  changes:
    operation: {multichannel: {day: {most_split_k: 3.5, least_t4_k: 270}, night: {array_pixels: 3, most_split_k: 3.5}}}
- id: 1987-04-06-night-2x2
  effective: 1987-04-06
  kind: algorithm
  title: Night arrays are 2 x 2
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {array_pixels: 2}}}}
- id: 1987-04-10-sync-faults
  effective: 1987-04-10
  until: 1987-04-11
  kind: note
  satellite: NOAA-9
  title: Twelve orbits were lost in three days
  source: POD guide appendix E.1
  not_replayed: The lost hours are not recorded.
- id: 1987-04-19-night-3x3
  effective: 1987-04-19
  kind: algorithm
  title: Night arrays are 3 x 3 again, against noise
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {array_pixels: 3}}}}
- id: 1987-07-16-equations-for-negative-space
  effective: 1987-07-16
  kind: coefficients
  satellite: NOAA-9
  title: Equations refitted to the mistaken calibration
  source: POD guide appendix E.1
  corrections:
    - printed: 0.9679(T3.7) + 0.9789(T11-T12)
      used: 0.9679 (T3 - T5) + 0.9789 T4
      why: As printed it is 3 K colder than the other two on a clear scene; every other triple window has this form.
  changes:
    operation:
      equations:
        day_split: {result: celsius, constant: -251.2163, terms: {t4: 3.4317, t5: -2.5062}}
        night_split:
          result: celsius
          constant: -265.0117
          terms: {t4: 3.6037, t5: -2.6316, split_slant: -0.27, slant: 0.738}
        night_dual:
          result: celsius
          constant: -267.2916
          terms: {t3: 1.484, t4: -0.4978, dual_slant: 0.958, slant: 1.55}
        night_triple:
          result: celsius
          constant: -265.6235
          terms: {t4: 0.9789, triple: 0.9679, triple_slant: 0.465, slant: 0.403}
- id: 1987-07-28-thunderstorm
  effective: 1987-07-28
  until: 1987-07-30
  kind: note
  title: A storm stops the computers for 37 hours
  source: POD guide appendix E.1, 1987-07-30
  not_replayed: The record does not say that data were lost.
- id: 1987-10-16-zero-space-radiance
  effective: 1987-10-16
  kind: note
  satellite: NOAA-9
  title: Level 1b is right again, so the equations no longer fit it
  source: POD guide appendix E.1
- id: 1988-01-28-day-and-dual
  effective: 1988-01-28
  kind: coefficients
  satellite: NOAA-9
  title: Day and dual equations refitted to the right calibration
  source: POD guide appendix E.1
  changes:
    operation:
      equations:
        day_split: {result: celsius, constant: -265.4789, terms: {t4: 3.6084, t5: -2.6353}}
        night_dual:
          result: celsius
          constant: -275.3739
          terms: {t3: 1.5258, t4: -0.5118, dual_slant: 0.958, slant: 1.55}
- id: 1988-03-30-split-and-triple
  effective: 1988-03-30
  kind: coefficients
  satellite: NOAA-9
  title: Night split and triple equations refitted likewise
  source: POD guide appendix E.1
  changes:
    operation:
      equations:
        night_split:
          result: celsius
          constant: -273.0323
          terms: {t4: 3.7051, t5: -2.7057, split_slant: -0.27, slant: 0.73}
        night_triple:
          result: celsius
          constant: -273.661
          terms: {t3: 0.9951, t4: 1.0065, t5: -0.9951, triple_slant: 0.465, slant: 0.403}
- id: 1988-08-11-climatology-limit
  effective: 1988-08-11
  kind: threshold
  title: An SST may be 10 K from the climatology
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {climatology_k: 10}}}
- id: 1988-08-15-no-infrared-archived
  effective: 1988-08-15
  kind: note
  title: No infrared Level 1b is archived until 23 August
  source: POD guide appendix E.1
- id: 1988-08-31-night-3x3
  effective: 1988-08-31
  kind: algorithm
  title: Night arrays are 3 x 3
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {array_pixels: 3}}}}
- id: 1988-09-24-noaa-11-launch
  effective: 1988-09-24
  kind: launch
  title: NOAA-11 is launched
  source: POD guide appendix E.1
- id: 1988-10-19-night-2x2
  effective: 1988-10-19
  kind: algorithm
  title: Night arrays are 2 x 2
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {array_pixels: 2}}}}
- id: 1988-10-29-ingest-failure
  effective: 1988-10-29T15:45:00Z
  until: 1988-10-30T03:14:00Z
  kind: outage
  title: An ingest fault loses all Level 1b
  source: POD guide appendix E.1, 1988-11-01
- id: 1988-11-08-noaa-11-operational
  effective: 1988-11-08
  kind: satellite_switch
  title: NOAA-11 replaces NOAA-9
  source: POD guide appendix E.1
  changes: {satellites: [NOAA-11]}
- id: 1988-11-08-noaa-11-equations
  effective: 1988-11-08
  kind: coefficients
  satellite: NOAA-11
  title: NOAA-11's first equations; two tests of predicted temperatures end
  source: POD guide appendix E.1, printed under 1988-11-17
  not_replayed: >-
    Until 1989-09-27 NOAA used obsolete non-linearity tables that are not published, so none is applied. The two tests
    have no recorded values and were never applied.
  changes:
    operation:
      multichannel:
        day: {equation: day_split}
        night: {equation: night_triple, compared_with: [night_split, night_dual]}
      equations:
        day_split:
          result: celsius
          constant: -264.79
          terms: {t4: 0.9712, split: 2.0663, split_slant: 1.8983, slant: -1.979}
        night_split:
          result: celsius
          constant: -268.74
          terms: {t4: 0.9843, split: 2.0942, split_slant: 2.0994, slant: -1.1838}
        night_dual:
          result: celsius
          constant: -271.25
          terms: {t4: 1.00036, dual: 1.6879, dual_slant: 0.255, slant: 1.4995}
        night_triple:
          result: celsius
          constant: -269.22
          terms: {t4: 0.99, triple: 0.9528, triple_slant: 0.6335, slant: 0.5215}
- id: 1988-11-11-disk-fault
  effective: 1988-11-11
  until: 1988-11-14
  kind: outage
  title: A disk fault loses three days of observations
  source: POD guide appendix E.1, 1988-11-14
- id: 1988-11-17-wavenumbers
  effective: 1988-11-17
  kind: note
  satellite: NOAA-11
  title: NOAA-11's central wavenumbers are corrected
  source: POD guide appendix E.1
  not_replayed: The wrong ones are not recorded.
- id: 1989-03-09-visible-table
  effective: 1989-03-09
  kind: note
  satellite: NOAA-11
  title: NOAA-11 gets a visible threshold table of its own
  source: POD guide appendix E.1
  not_replayed: The visible cloud threshold tables are not published; a reflectance limit of ours stands in.
- id: 1989-04-18-triple-minus-split
  effective: 1989-04-18
  kind: note
  title: A triple minus split test is applied by day, and the visible table relaxed by a factor of 8
  source: POD guide appendix E.1
  not_replayed: The test has no recorded limit for SST.
- id: 1989-05-25-outlier-rejecter
  effective: 1989-05-25
  kind: algorithm
  title: A night SST is rejected if HIRS suspects cloud and it is 3 K colder than field and climatology
  source: POD guide appendix E.1
  corrections:
    - printed: HIRS8, HIRS7 = HIRS channel 6 and 19; no unit for the field
      used: Channels 8 and 7; Celsius
      why: As in the earlier lapse test. In kelvin the first part would always fail.
  changes:
    operation:
      multichannel:
        outlier_test: {constant: 3.5, lapse: -0.2333, field: 0.038446, slant: 1.612, limit: 0.25}
        outlier_cold_k: 3.0
- id: 1989-09-27-correct-nonlinearity
  effective: 1989-09-27
  kind: coefficients
  satellite: NOAA-11
  title: The right non-linearity tables, and equations to go with them
  source: POD guide appendix E.1, and tables 1.4.7-3 and 1.4.7-4
  changes:
    operation:
      nonlinearity:
        4:
          blackbody_k: [283.15, 288.15, 293.15]
          rows: [
            [205, -1.54, -1.76, -1.98], [215, -1.82, -2.02, -2.2], [225, -1.9, -2.14, -2.36], [235, -1.87, -2.1,
            -2.28], [245, -1.7, -1.96, -2.22], [255, -1.41, -1.72, -2.03], [265, -1.06, -1.37, -1.66], [275, -0.45,
            -0.79, -1.15], [285, 0.24, -0.21, -0.67], [295, 1.05, 0.68, 0.22], [305, 2.23, 1.73, 1.32], [310, 2.85,
            2.33, 1.91], [315, 3.5, 2.98, 2.55], [320, 4.29, 3.71, 3.25]]
        5:
          blackbody_k: [283.15, 288.15, 293.15]
          rows: [
            [205, -1.15, -1.27, -1.23], [215, -1.12, -1.24, -1.16], [225, -0.94, -1.06, -1.16], [235, -0.84, -1.02,
            -1.0], [245, -0.72, -0.9, -0.92], [255, -0.6, -0.77, -0.78], [265, -0.37, -0.51, -0.6], [275, -0.19,
            -0.34, -0.47], [285, 0.07, -0.07, -0.23], [295, 0.43, 0.28, 0.09], [305, 0.85, 0.64, 0.47], [310, 1.05,
            0.84, 0.7], [315, 1.23, 1.03, 0.89], [320, 1.43, 1.28, 1.12]]
      equations:
        day_split: {result: celsius, constant: -277.742, terms: {t4: 1.01345, split: 2.659762, split_slant: 0.526548}}
        night_split:
          result: celsius
          constant: -288.670474
          terms: {t4: 1.052, split: 2.397089, split_slant: 0.959766}
        night_dual: {result: celsius, constant: -280.794042, terms: {t4: 1.03432, dual: 1.347423, dual_slant: 0.953042}}
        night_triple:
          result: celsius
          constant: -282.373967
          terms: {t4: 1.036027, triple: 0.892857, triple_slant: 0.520056}
- id: 1989-11-28-blackbody-average
  effective: 1989-11-28
  kind: note
  title: The blackbody temperature for the tables is averaged over 11 scans
  source: POD guide appendix E.1
  not_replayed: Ours is averaged over 51 throughout.
- id: 1990-02-26-day-uniformity
  effective: 1990-02-26
  kind: threshold
  title: By day channel 4 may range over 2 counts
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {day: {t4_range_counts: 2}}}}
- id: 1990-03-02-cpsst
  effective: 1990-03-02
  kind: coefficients
  satellite: NOAA-11
  title: CPSST comes into use, and by day must be within 1 K of MCSST
  source: POD guide appendix E.1
  corrections:
    - printed: Three brackets are unclosed or unopened
      used: The brackets of 1990-04-18
      why: So read, each gives a sane SST in kelvin.
  changes:
    operation:
      multichannel:
        day: {equation: day_cpsst, compared_with: [day_split], intercomparison_k: 1.0}
        night: {equation: night_cpsst_triple, compared_with: [night_cpsst_split, night_cpsst_dual]}
      equations:
        day_cpsst:
          result: kelvin
          constant: 12.16
          terms: {t5: 0.94575, split_slant: 0.6}
          cross_products:
            - difference: split
              offset_k: 1.32
              gamma:
                numerator: {constant: -48.15, terms: {t5: 0.1941}}
                denominator: {constant: -6.25, terms: {t5: 0.20524, t4: -0.17334}}
        night_cpsst_triple:
          result: kelvin
          constant: 14.17
          terms: {t4: 0.97778, slant: 1.41}
          cross_products:
            - difference: triple
              offset_k: -6.73
              gamma:
                numerator: {constant: -54.11, terms: {t4: 0.16949}}
                denominator: {constant: -41.6, terms: {t5: 0.20524, t3: -0.07747}}
        night_cpsst_dual:
          result: kelvin
          constant: 11.38
          terms: {t4: 0.98737, slant: 1.59}
          cross_products:
            - difference: dual
              offset_k: -3.64
              gamma:
                numerator: {constant: -54.64, terms: {t4: 0.17115}}
                denominator: {constant: -30.94, terms: {t4: 0.17334, t3: -0.07747}}
        night_cpsst_split:
          result: kelvin
          constant: 6.02
          terms: {t5: 0.96554, split_slant: 0.96}
          cross_products:
            - difference: split
              offset_k: 1.47
              gamma:
                numerator: {constant: -49.15, terms: {t5: 0.19817}}
                denominator: {constant: -6.1, terms: {t5: 0.20524, t4: -0.17334}}
- id: 1990-04-18-cpsst
  effective: 1990-04-18
  kind: coefficients
  satellite: NOAA-11
  title: New CPSST equations
  source: POD guide appendix E.1
  changes:
    operation:
      equations:
        day_split: {result: celsius, constant: -277.99, terms: {t4: 1.0155, split: 2.5, split_slant: 0.73}}
        day_cpsst:
          result: celsius
          constant: -254.18
          terms: {t5: 0.92912, split_slant: 0.81}
          cross_products:
            - difference: split
              offset_k: 0.789
              gamma:
                numerator: {constant: -49.16, terms: {t5: 0.19069}}
                denominator: {constant: -6.78, terms: {t5: 0.20524, t4: -0.17334}}
        night_cpsst_triple:
          result: celsius
          constant: -276.59
          terms: {t4: 0.9712, slant: 1.87}
          cross_products:
            - difference: triple
              offset_k: 14.86
              gamma:
                numerator: {constant: -34.32, terms: {t4: 0.16835}}
                denominator: {constant: -20.01, terms: {t5: 0.20524, t3: -0.07747}}
        night_cpsst_dual:
          result: celsius
          constant: -257.28
          terms: {t4: 0.9853, slant: 1.97}
          cross_products:
            - difference: dual
              offset_k: -6.44
              gamma:
                numerator: {constant: -58.47, terms: {t4: 0.17079}}
                denominator: {constant: -33.74, terms: {t4: 0.17334, t3: -0.07747}}
        night_cpsst_split:
          result: celsius
          constant: -263.84
          terms: {t5: 0.95476, split_slant: 0.98}
          cross_products:
            - difference: split
              offset_k: 1.46
              gamma:
                numerator: {constant: -48.61, terms: {t5: 0.19596}}
                denominator: {constant: -6.11, terms: {t5: 0.20524, t4: -0.17334}}
- id: 1990-04-18-uniformity
  effective: 1990-04-18
  kind: threshold
  title: Channel 4 may range over 0.2 K by day, as it may at night
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel: {day: {t4_range_counts: null, t4_range_k: 0.2}, night: {t4_range_counts: null, t4_range_k: 0.2}}
- id: 1990-06-02-fire
  effective: 1990-06-02T09:00:00Z
  until: 1990-06-03
  kind: outage
  satellite: NOAA-11
  title: A fire at the control centre
  source: POD guide appendix E.1
- id: 1990-06-04-wrong-job
  effective: 1990-06-04
  until: 1990-06-08
  kind: note
  title: For four days a wrong job loses most observations, or gives them wrong coefficients
  source: POD guide appendix E.1
  not_replayed: The lost hours are not recorded.
- id: 1990-09-28-unexplained-loss
  effective: 1990-09-28
  until: 1990-10-01
  kind: outage
  title: Three days of observations are lost, for no known reason
  source: POD guide appendix E.1, 1990-09-30
- id: 1990-11-21-job-error
  effective: 1990-11-21
  until: 1990-11-23
  kind: note
  title: A wrong job loses 15 orbits
  source: POD guide appendix E.1, 1990-11-22
  not_replayed: The lost hours are not recorded.
- id: 1991-01-31-cloud-limits
  effective: 1991-01-31
  kind: threshold
  title: New limits for low stratus, the intercomparison and the outlier test
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {stratus_k: 0.0, intercomparison_k: 1.5}, outlier_cold_k: 2.5}}}
- id: 1991-02-14-dust-correction
  effective: 1991-02-14
  kind: note
  title: Experimental aerosol observations get a correction for dust, revised on 27 March
  source: POD guide appendix E.1
  not_replayed: The aerosol product is not made.
- id: 1991-04-10-nlsst
  effective: 1991-04-10
  kind: coefficients
  satellite: NOAA-11
  title: NLSST replaces CPSST; its first guess is the previous field, at most 28 C
  source: POD guide appendix E.1
  not_replayed: >-
    Where NOAA had no field it took MCSST as first guess; we take the climatology. T4 - T5 was lowered from 4.0 K to
    3.5, but the rise is not recorded.
  corrections:
    - printed: 0.02766(T3.7-T12)
      used: 0.02766 Tsfc (T3 - T5)
      why: As printed the term occurs twice, and nothing is non-linear.
  changes:
    operation:
      multichannel:
        day: {equation: day_nlsst, compared_with: [day_split]}
        night: {equation: night_nlsst_triple, compared_with: [night_nlsst_split, night_dual]}
      equations:
        day_nlsst: {result: celsius, constant: -257.2, terms: {t4: 0.94649, split_guess: 0.08412, split_slant: 0.751}}
        day_split: {result: celsius, constant: -280.67, terms: {t4: 1.02455, split: 2.45, split_slant: 0.64}}
        night_nlsst_triple:
          result: celsius
          constant: -272.36
          terms: {t4: 1.0006, triple: 0.245, triple_guess: 0.02766, slant: 1.88}
        night_nlsst_split:
          result: celsius
          constant: -261.46
          terms: {t4: 0.96042, split_guess: 0.087516, split_slant: 0.852}
        night_dual: {result: celsius, constant: -270.2, terms: {t4: 0.99615, dual: 1.5866, slant: 2.027}}
        night_triple: {result: celsius, constant: -275.2, terms: {t4: 1.00946, triple: 1.041, slant: 1.76}}
- id: 1991-05-15-noaa-12-launch
  effective: 1991-05-15
  kind: launch
  title: NOAA-12 is launched
  source: POD guide appendix E.1
- id: 1991-06-15-pinatubo
  effective: 1991-06-15
  kind: note
  title: Pinatubo erupts; its aerosol affects SST for two years
  source: POD guide appendix E.1
- id: 1991-07-09-relaxed-test-off
  effective: 1991-07-09T12:00:00Z
  kind: note
  title: Relaxed observations are kept from the field until 1992-09-29
  source: POD guide appendix E.1
- id: 1991-09-16-noaa-12-morning
  effective: 1991-09-16
  kind: note
  title: NOAA-12 replaces NOAA-10 as morning satellite; neither makes SST
  source: POD guide appendix E.1
- id: 1991-10-03-volcano
  effective: 1991-10-03
  kind: coefficients
  satellite: NOAA-11
  title: A volcano equation serves at night, and the intercomparison allows 2 K
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel: {night: {equation: volcano}}
      equations: {volcano: {result: celsius, constant: -273.234, terms: {t5: 1.011015, dual: 2.08881, slant: 2.278617}}}
- id: 1991-10-03-intercomparison
  effective: 1991-10-03
  kind: threshold
  title: The night's equations may differ by 2 K
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {night: {intercomparison_k: 2.0}}}}
- id: 1992-01-03-aerosol-dual
  effective: 1992-01-03
  kind: coefficients
  satellite: NOAA-11
  title: A dual window NLSST for the aerosol SST algorithm
  source: POD guide appendix E.1
  not_replayed: The entry may mean the night SST itself. We record the equation and keep the volcano equation in use.
  changes:
    operation:
      equations:
        night_nlsst_dual: {result: celsius, constant: -277.5, terms: {t4: 1.0202, dual_guess: 0.0512, slant: 2.42}}
- id: 1992-04-09-all-equations
  effective: 1992-04-09
  kind: coefficients
  satellite: NOAA-11
  title: All equations are refitted; the night uses the dual window
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel: {night: {equation: night_nlsst_dual, compared_with: [night_nlsst_split, volcano]}}
      equations:
        day_nlsst:
          result: celsius
          constant: -261.114
          terms: {t4: 0.962191, split_guess: 0.083398, split_slant: 0.65375}
        day_split: {result: celsius, constant: -278.6, terms: {t4: 1.02015, split: 2.32, split_slant: 0.489}}
        night_nlsst_dual:
          result: celsius
          constant: -280.212
          terms: {t4: 1.032274, dual_guess: 0.055297, slant: 2.125323}
        night_nlsst_split:
          result: celsius
          constant: -259.3
          terms: {t4: 0.95554, split_guess: 0.08435, split_slant: 1.1127}
        volcano: {result: celsius, constant: -270.9, terms: {t5: 1.00329, dual: 2.0476, slant: 2.47}}
- id: 1992-07-07-more-digits
  effective: 1992-07-07
  kind: coefficients
  satellite: NOAA-11
  title: Two checking equations change slightly
  source: POD guide appendix E.1
  changes:
    operation:
      equations:
        day_split: {result: celsius, constant: -278.52, terms: {t4: 1.020151, split: 2.31973, split_slant: 0.489092}}
        night_nlsst_split:
          result: celsius
          constant: -259.323
          terms: {t4: 0.955535, split_guess: 0.084348, split_slant: 1.126894}
- id: 1992-08-14-stale-climatology
  effective: 1992-08-14
  kind: note
  title: The field's climatology is found to have stood still since May
  source: POD guide appendix E.1
- id: 1992-11-09-sunlit-blackbody
  effective: 1992-11-09
  kind: note
  title: While sunlight strikes the blackbody, channel 3 keeps its last good calibration
  source: POD guide appendix E.1
  not_replayed: We leave channel 3 out on such lines.
- id: 1993-01-08-night-typed-as-day
  effective: 1993-01-08
  kind: note
  title: Night observations wrongly typed as day are now discarded
  source: POD guide appendix E.1
- id: 1993-06-11-after-pinatubo
  effective: 1993-06-11
  kind: coefficients
  satellite: NOAA-11
  title: Equations for air without volcanic aerosol; by mistake the day uses MCSST
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel:
        day: {equation: day_split, compared_with: [day_nlsst]}
        night: {equation: night_nlsst_triple, compared_with: [night_nlsst_split, night_nlsst_dual]}
      equations:
        day_nlsst:
          result: celsius
          constant: -250.109
          terms: {t4: 0.92323, split_guess: 0.082523, split_slant: 0.463038}
        day_split: {result: celsius, constant: -267.029, terms: {t4: 0.979224, split: 2.361743, split_slant: 0.33084}}
        night_nlsst_triple:
          result: celsius
          constant: -263.231
          terms: {t4: 0.970625, triple_guess: 0.035216, slant: 1.522429}
        night_nlsst_dual:
          result: celsius
          constant: -276.439
          terms: {t4: 1.01876, dual_guess: 0.053929, slant: 1.830512}
        night_nlsst_split:
          result: celsius
          constant: -243.821
          terms: {t4: 0.899907, split_guess: 0.091549, split_slant: 0.647912}
        night_split:
          result: celsius
          constant: -267.542
          terms: {t4: 0.978971, split: 2.593454, split_slant: 0.623203}
- id: 1993-06-14-day-nlsst
  effective: 1993-06-14
  kind: coefficients
  satellite: NOAA-11
  title: The day uses NLSST, as was meant
  source: POD guide appendix E.1
  changes: {operation: {multichannel: {day: {equation: day_nlsst, compared_with: [day_split]}}}}
- id: 1993-08-09-noaa-13-launch
  effective: 1993-08-09
  kind: launch
  title: NOAA-13 is launched; it is lost on 21 August
  source: POD guide appendix E.1
- id: 1993-12-20-land-distance
  effective: 1993-12-20
  kind: threshold
  title: Fine land tags serve at night too; without them the least distance to land is by now 25 km
  source: POD guide appendix E.1
  not_replayed: The areas of fine land tags, where 5 km is allowed, are not replayed.
  changes: {operation: {land_distance_km: 25}}
- id: 1994-09-14-noaa-11-fails
  effective: 1994-09-14
  until: 1994-09-15
  kind: outage
  title: NOAA-11's AVHRR fails
  source: POD guide appendix E.1
- id: 1994-09-15-noaa-12-operational
  effective: 1994-09-15
  kind: satellite_switch
  title: NOAA-12 replaces NOAA-11
  source: POD guide appendix E.1
  changes: {satellites: [NOAA-12]}
- id: 1994-09-15-noaa-12-equations
  effective: 1994-09-15
  kind: coefficients
  satellite: NOAA-12
  title: NOAA-12's equations
  source: POD guide appendix E.1
  not_replayed: The record does not say that NOAA-12's non-linearity tables were applied, so they are not.
  changes:
    operation:
      multichannel:
        day: {equation: day_nlsst, compared_with: [day_split], intercomparison_k: 1.0}
        night: {equation: night_nlsst_triple, compared_with: [night_nlsst_split, night_nlsst_dual]}
      equations:
        day_nlsst:
          result: celsius
          constant: -236.667
          terms: {t4: 0.876992, split_guess: 0.083132, split_slant: 0.349877}
        day_split: {result: celsius, constant: -263.006, terms: {t4: 0.963563, split: 2.579211, split_slant: 0.242598}}
        night_nlsst_triple:
          result: celsius
          constant: -260.854
          terms: {t4: 0.963368, triple_guess: 0.033139, slant: 1.731971}
        night_nlsst_dual:
          result: celsius
          constant: -276.9
          terms: {t4: 1.021468, dual_guess: 0.050549, slant: 2.201377}
        night_nlsst_split:
          result: celsius
          constant: -240.229
          terms: {t4: 0.888706, split_guess: 0.081646, split_slant: 0.576136}
        night_split: {result: celsius, constant: -263.94, terms: {t4: 0.967077, split: 2.384376, split_slant: 0.480788}}
        night_triple: {result: celsius, constant: -271.971, terms: {t4: 1.000281, triple: 0.911173, slant: 1.710028}}
        night_dual: {result: celsius, constant: -279.846, terms: {t4: 1.031355, dual: 1.288548, slant: 2.265075}}
- id: 1994-12-30-noaa-14-launch
  effective: 1994-12-30
  kind: launch
  title: NOAA-14 is launched
  source: POD guide appendix E.1
- id: 1995-03-20-noaa-14-operational
  effective: 1995-03-20
  kind: satellite_switch
  title: NOAA-14 replaces NOAA-12
  source: POD guide appendix E.1
  changes: {satellites: [NOAA-14]}
- id: 1995-03-20-noaa-14-equations
  effective: 1995-03-20
  kind: coefficients
  satellite: NOAA-14
  title: NOAA-14's equations
  source: POD guide appendix E.1
  changes:
    operation:
      multichannel:
        day: {equation: day_nlsst, compared_with: [day_split], intercomparison_k: 1.0}
        night: {equation: night_nlsst_triple, compared_with: [night_nlsst_split, night_nlsst_dual]}
      equations:
        day_nlsst:
          result: celsius
          constant: -255.165
          terms: {t4: 0.939813, split_guess: 0.076066, split_slant: 0.801458}
        day_split: {result: celsius, constant: -278.43, terms: {t4: 1.017342, split: 2.139588, split_slant: 0.779706}}
        night_nlsst_triple:
          result: celsius
          constant: -266.186
          terms: {t4: 0.980064, triple_guess: 0.031889, slant: 1.817861}
        night_nlsst_dual:
          result: celsius
          constant: -276.813
          terms: {t4: 1.019182, dual_guess: 0.050086, slant: 2.039266}
        night_nlsst_split:
          result: celsius
          constant: -253.428
          terms: {t4: 0.933109, split_guess: 0.078095, split_slant: 0.738128}
        night_split: {result: celsius, constant: -282.24, terms: {t4: 1.029088, split: 2.275385, split_slant: 0.752567}}
        night_triple: {result: celsius, constant: -275.364, terms: {t4: 1.010037, triple: 0.920822, slant: 1.730411}}
        night_dual: {result: celsius, constant: -273.914, terms: {t4: 1.008751, dual: 1.409936, slant: 1.975581}}
