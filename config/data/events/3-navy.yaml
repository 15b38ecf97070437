# From 1995-03-30 the guides' record of equations is that of the US Navy's product, which the log then follows.
- id: 1995-03-30-noaa-14-equations
  effective: 1995-03-30
  kind: coefficients
  satellite: NOAA-14
  title: New day and night equations of NOAA-14
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -254.0163, terms: {t4: 0.9355, split_guess: 0.078, split_slant: 0.8009}}
        night_nlsst_triple:
          result: celsius
          constant: -266.1146
          terms: {t4: 0.9796, triple_guess: 0.032, slant: 1.8106}
- id: 1995-04-11-field-to-80n
  effective: 1995-04-11
  kind: note
  title: The Navy's field reaches 80N
  source: POD guide appendix E.2 (Navy)
  not_replayed: An archive keeps its one grid.
- id: 1995-05-18-relaxed-by-hirs
  effective: 1995-05-18
  kind: note
  title: Relaxed day observations are screened by HIRS; the day's gross limit on channel 2 goes from 10% to 50%
  source: POD guide appendix E.2 (Navy)
  not_replayed: Relaxed observations (type 159) are not made.
- id: 1995-06-14-relaxed-band
  effective: 1995-06-14
  kind: note
  title: Relaxed observations are limited to 60S to 60N, and the gross limit to 15%
  source: POD guide appendix E.2 (Navy)
- id: 1995-06-16-relaxed-field-limit
  effective: 1995-06-16
  kind: note
  title: The field part of the relaxed test goes from 3.0 K to 2.5
  source: POD guide appendix E.2 (Navy)
- id: 1995-06-22-visible-table
  effective: 1995-06-22
  kind: note
  title: A new visible threshold table, renewed on 1995-10-23, 1997-04-17, 1998-10-05, 1998-12-09 and 2000-08-28
  source: POD guide appendix E.2 (Navy)
  not_replayed: The visible cloud threshold tables are not published; a reflectance limit of ours stands in.
- id: 1995-10-24-relaxed-hirs-band
  effective: 1995-10-24
  kind: note
  title: >-
    HIRS screens relaxed observations from 40S to 40N. From 1995-11-20 the band starts at 50S, and ends at 40N in
    winter and 50N in summer
  source: POD guide appendix E.2 (Navy)
- id: 1995-12-07-hirs-test-coefficients
  effective: 1995-12-07
  kind: note
  satellite: NOAA-14
  title: New coefficients for the HIRS part of the outlier test
  source: POD guide appendix E.2 (Navy)
  not_replayed: They are not given, so those of 1989 stay.
- id: 1997-01-29-twilight
  effective: 1997-01-29
  kind: threshold
  title: Channel 2 may be 1.7% at twilight
  source: POD guide appendix E.2 (Navy)
  not_replayed: The limit of 1% in full night is not applied.
  changes: {operation: {multichannel: {twilight_albedo_percent: 1.7}}}
- id: 1997-02-20-twilight
  effective: 1997-02-20
  kind: threshold
  title: Channel 2 may be 1.8% at twilight, and T4 - T5 3.5 K at night
  source: POD guide appendix E.2 (Navy)
  not_replayed: T4 - T5 was lowered from 4.0 K, but the rise is not recorded.
  changes: {operation: {multichannel: {night: {most_split_k: 3.5}, twilight_albedo_percent: 1.8}}}
- id: 1997-03-20-gross-reflectance
  effective: 1997-03-20
  kind: note
  title: The day's gross limit on channel 2 goes to 18%, for sun glint
  source: POD guide appendix E.2 (Navy)
  not_replayed: Our reflectance limit is always the stricter.
- id: 1997-08-06-least-first-guess
  effective: 1997-08-06
  kind: threshold
  title: NLSST's first guess is at least 0.1 C
  source: POD guide appendix E.2 (Navy)
  changes: {operation: {multichannel: {least_guess_c: 0.1}}}
- id: 1997-11-26-climatology
  effective: 1997-11-26
  kind: note
  title: A new climatology, updated daily from 1998-05-11
  source: POD guide appendix E.2 (Navy)
  not_replayed: The Navy's climatology is not available.
- id: 1998-01-07-relaxed-in-glint
  effective: 1998-01-07
  kind: note
  title: HIRS screens relaxed observations in glint only, and from 1999-04-12 everywhere
  source: POD guide appendix E.2 (Navy)
- id: 1999-05-18-noaa-14-equations
  effective: 1999-05-18
  kind: coefficients
  satellite: NOAA-14
  title: New day and night equations of NOAA-14
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -252.5215, terms: {t4: 0.9309, split_guess: 0.0768, split_slant: 0.6612}}
        night_nlsst_triple:
          result: celsius
          constant: -266.391
          terms: {t4: 0.9807, triple_guess: 0.032, slant: 1.7326}
- id: 1999-06-07-noaa-15-operational
  effective: 1999-06-07
  kind: satellite_switch
  title: NOAA-15 joins NOAA-14
  source: KLM guide appendix G.3 (Navy)
  changes: {satellites: [NOAA-14, NOAA-15]}
- id: 1999-06-07-noaa-15-equations
  effective: 1999-06-07
  kind: coefficients
  satellite: NOAA-15
  title: First day and night equations of NOAA-15
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The equations that checked these are not recorded, so there is no intercomparison.
  changes:
    operation:
      multichannel: {day: {equation: day_nlsst}, night: {equation: night_nlsst_triple}}
      equations:
        day_nlsst: {result: celsius, constant: -253.805, terms: {t4: 0.9367, split_guess: 0.0864, split_slant: 0.5979}}
        night_nlsst_triple:
          result: celsius
          constant: -266.01
          terms: {t4: 0.9799, triple_guess: 0.0364, slant: 1.195}
- id: 1999-06-07-noaa-15-low-stratus
  effective: 1999-06-07
  kind: threshold
  satellite: NOAA-15
  title: The low stratus test uses T4 - T3
  source: KLM guide appendix G.3 (Navy)
  not_replayed: No limit is given; 0 K is that of the entry of 2004-08-24.
  changes: {operation: {multichannel: {night: {stratus_channel: 4}}}}
- id: 1999-06-24-least-split
  effective: 1999-06-24
  kind: threshold
  satellite: NOAA-15
  title: T4 - T5 must also be above 0
  source: KLM guide appendix G.3 (Navy)
  changes: {operation: {multichannel: {day: {least_split_k: 0.0}, night: {least_split_k: 0.0}}}}
- id: 1999-08-23-visible-table
  effective: 1999-08-23
  kind: note
  satellite: NOAA-15
  title: A visible threshold table for NOAA-15
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The visible cloud threshold tables are not published; a reflectance limit of ours stands in.
- id: 2000-02-28-hirs-test-coefficients
  effective: 2000-02-28
  kind: note
  satellite: NOAA-15
  title: New coefficients for the HIRS part of the outlier test
  source: KLM guide appendix G.3 (Navy)
  not_replayed: They are not given, so those of 1989 stay.
- id: 2000-08-17-noaa-14-low-stratus
  effective: 2000-08-17
  kind: threshold
  satellite: NOAA-14
  title: The low stratus test uses T4 - T3
  source: POD guide appendix E.2 (Navy)
  not_replayed: No limit is given; 0 K is that of the entry of 2004-08-24.
  changes: {operation: {multichannel: {night: {stratus_channel: 4}}}}
- id: 2000-10-10-noaa-14-equations
  effective: 2000-10-10
  kind: coefficients
  satellite: NOAA-14
  title: New day and night equations of NOAA-14
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -258.5574, terms: {t4: 0.9522, split_guess: 0.0755, split_slant: 0.6723}}
        night_nlsst_triple:
          result: celsius
          constant: -266.3967
          terms: {t4: 0.981, triple_guess: 0.0321, slant: 1.803}
- id: 2001-02-27-noaa-14-equations
  effective: 2001-02-27
  kind: coefficients
  satellite: NOAA-14
  title: New night equation of NOAA-14
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      equations:
        night_nlsst_triple:
          result: celsius
          constant: -264.9391
          terms: {t4: 0.9774, triple_guess: 0.0334, slant: 1.4792}
- id: 2001-03-07-seatemp
  effective: 2001-03-07
  kind: note
  title: New software tries more arrays in each target
  source: POD guide appendix E.2 (Navy)
  not_replayed: Its screening is not described.
- id: 2001-03-07-noaa-14-equations
  effective: 2001-03-07
  kind: coefficients
  satellite: NOAA-14
  title: New day and night equations of NOAA-14
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -258.0968, terms: {t4: 0.9506, split_guess: 0.076, split_slant: 0.6839}}
        night_nlsst_triple:
          result: celsius
          constant: -266.8967
          terms: {t4: 0.9843, triple_guess: 0.0332, slant: 1.4158}
- id: 2001-03-07-noaa-16-operational
  effective: 2001-03-07
  kind: satellite_switch
  title: NOAA-16 joins
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The record never says when a satellite was given up, so none is.
  changes: {satellites: [NOAA-14, NOAA-15, NOAA-16]}
- id: 2001-03-07-noaa-16-equations
  effective: 2001-03-07
  kind: coefficients
  satellite: NOAA-16
  title: First day and night equations of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The equations that checked these are not recorded, so there is no intercomparison.
  changes:
    operation:
      multichannel: {day: {equation: day_nlsst}, night: {equation: night_nlsst_triple}}
      equations:
        day_nlsst: {result: celsius, constant: -247.9117, terms: {t4: 0.9139, split_guess: 0.077, split_slant: 0.7659}}
        night_nlsst_triple:
          result: celsius
          constant: -255.0355
          terms: {t4: 0.9407, triple_guess: 0.033, slant: 1.6042}
- id: 2001-04-16-noaa-16-equations
  effective: 2001-04-16
  kind: coefficients
  satellite: NOAA-16
  title: New day and night equations of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -250.6939, terms: {t4: 0.9233, split_guess: 0.0755, split_slant: 0.8015}}
        night_nlsst_triple:
          result: celsius
          constant: -261.4709
          terms: {t4: 0.9627, triple_guess: 0.0327, slant: 1.5653}
- id: 2001-05-21-noaa-14-night-split
  effective: 2001-05-21
  kind: coefficients
  satellite: NOAA-14
  title: The night uses a split window
  source: POD guide appendix E.2 (Navy)
  changes:
    operation:
      multichannel: {night: {equation: night_nlsst_split, compared_with: [night_nlsst_triple, night_nlsst_dual]}}
      equations:
        night_nlsst_split:
          result: celsius
          constant: -250.4284
          terms: {t4: 0.9242, split_guess: 0.0755, split_slant: 0.604}
- id: 2001-06-28-relaxed-field-test
  effective: 2001-06-28
  kind: note
  title: Relaxed observations in glint are tested against the field
  source: POD guide appendix E.2 (Navy)
- id: 2001-09-18-night-aerosol-test
  effective: 2001-09-18
  kind: note
  title: A two-part aerosol test at night; NOAA-16 has it from 9 October
  source: POD guide appendix E.2 (Navy)
  not_replayed: Its limits are not given.
- id: 2001-10-09-reliability
  effective: 2001-10-09
  kind: note
  title: Each observation gets a reliability
  source: POD guide appendix E.2 (Navy)
  not_replayed: The values are not given.
- id: 2001-10-17-noaa-16-equations
  effective: 2001-10-17
  kind: coefficients
  satellite: NOAA-16
  title: New day and night equations of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -248.8961, terms: {t4: 0.9171, split_guess: 0.0795, split_slant: 0.7975}}
        night_nlsst_triple:
          result: celsius
          constant: -261.3291
          terms: {t4: 0.9622, triple_guess: 0.0336, slant: 1.6073}
- id: 2001-11-27-more-attempts
  effective: 2001-11-27
  kind: note
  satellite: NOAA-16
  title: A target gets 15 attempts, by day and at night
  source: KLM guide appendix G.3 (Navy)
  not_replayed: 'Sampling is every 25 km everywhere: the high-density areas are not replayed.'
- id: 2002-03-25-noaa-16-equations
  effective: 2002-03-25
  kind: coefficients
  satellite: NOAA-16
  title: New day equation of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -251.1504, terms: {t4: 0.9246, split_guess: 0.0775, split_slant: 0.7664}}
- id: 2002-04-30-fine-land-tags
  effective: 2002-04-30
  kind: note
  satellite: NOAA-16
  title: Land tags of 1 km
  source: KLM guide appendix G.3 (Navy)
  not_replayed: No new distance to land is given.
- id: 2002-10-22-noaa-17-operational
  effective: 2002-10-22
  kind: satellite_switch
  title: NOAA-17 joins
  source: KLM guide appendix G.3 (Navy)
  changes: {satellites: [NOAA-14, NOAA-15, NOAA-16, NOAA-17]}
- id: 2002-10-22-noaa-17-equations
  effective: 2002-10-22
  kind: coefficients
  satellite: NOAA-17
  title: First day and night equations of NOAA-17
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The equations that checked these are not recorded, so there is no intercomparison.
  changes:
    operation:
      multichannel: {day: {equation: day_nlsst}, night: {equation: night_nlsst_triple}}
      equations:
        day_nlsst: {result: celsius, constant: -255.1277, terms: {t4: 0.9404, split_guess: 0.0838, split_slant: 1.1098}}
        night_nlsst_triple:
          result: celsius
          constant: -262.5276
          terms: {t4: 0.9684, triple_guess: 0.0334, slant: 1.9245}
- id: 2002-11-05-noaa-16-equations
  effective: 2002-11-05
  kind: coefficients
  satellite: NOAA-16
  title: New day equation of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -247.7182, terms: {t4: 0.9128, split_guess: 0.0803, split_slant: 0.7709}}
- id: 2003-04-22-visible-table
  effective: 2003-04-22
  kind: note
  satellite: NOAA-16
  title: A new visible threshold table
  source: KLM guide appendix G.3 (Navy)
  not_replayed: The visible cloud threshold tables are not published; a reflectance limit of ours stands in.
- id: 2003-06-11-twilight-with-3a
  effective: 2003-06-11
  kind: note
  title: At twilight with channel 3a, a relaxed day observation is tried
  source: KLM guide appendix G.3 (Navy)
- id: 2003-07-02-noaa-17-equations
  effective: 2003-07-02
  kind: coefficients
  satellite: NOAA-17
  title: New day equation of NOAA-17
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -252.4396, terms: {t4: 0.9304, split_guess: 0.087, split_slant: 1.0076}}
- id: 2003-11-24-noaa-16-equations
  effective: 2003-11-24
  kind: coefficients
  satellite: NOAA-16
  title: New day equation of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -252.4412, terms: {t4: 0.9296, split_guess: 0.0813, split_slant: 0.7214}}
- id: 2004-02-12-noaa-16-equations
  effective: 2004-02-12
  kind: coefficients
  satellite: NOAA-16
  title: New day equation of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -247.7182, terms: {t4: 0.9128, split_guess: 0.0803, split_slant: 0.7709}}
- id: 2004-05-19-noaa-16-equations
  effective: 2004-05-19
  kind: coefficients
  satellite: NOAA-16
  title: New day equation of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -252.4412, terms: {t4: 0.9296, split_guess: 0.0813, split_slant: 0.7214}}
- id: 2004-08-24-noaa-16-low-stratus
  effective: 2004-08-24
  kind: threshold
  satellite: NOAA-16
  title: The low stratus test becomes T4 - T3 over 0
  source: KLM guide appendix G.3 (Navy)
  changes: {operation: {multichannel: {night: {stratus_channel: 4, stratus_k: 0.0}}}}
- id: 2004-08-24-noaa-17-low-stratus
  effective: 2004-08-24
  kind: threshold
  satellite: NOAA-17
  title: The low stratus test becomes T4 - T3 over 0
  source: KLM guide appendix G.3 (Navy)
  changes: {operation: {multichannel: {night: {stratus_channel: 4, stratus_k: 0.0}}}}
- id: 2005-06-07-noaa-16-equations
  effective: 2005-06-07
  kind: coefficients
  satellite: NOAA-16
  title: New day and night equations of NOAA-16
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -244.5447, terms: {t4: 0.9018, split_guess: 0.0824, split_slant: 0.6923}}
        night_nlsst_triple:
          result: celsius
          constant: -266.5712
          terms: {t4: 0.9802, triple_guess: 0.0331, slant: 1.7227}
- id: 2005-06-07-noaa-17-equations
  effective: 2005-06-07
  kind: coefficients
  satellite: NOAA-17
  title: New day and night equations of NOAA-17
  source: KLM guide appendix G.3 (Navy)
  changes:
    operation:
      equations:
        day_nlsst: {result: celsius, constant: -254.233, terms: {t4: 0.9367, split_guess: 0.0848, split_slant: 1.027}}
        night_nlsst_triple:
          result: celsius
          constant: -271.3281
          terms: {t4: 0.9984, triple_guess: 0.0329, slant: 1.9592}
