# How `sstflow coefficients simulate` makes its temperatures. All is from Minnett 1990, unless marked as ours.
secants: [1.0, 1.33, 1.67, 2.0]  # section 8.3
noise_k: 0.02  # section 8.1: of each channel, after averaging 36 pixels
visibility_km: 50  # section 6.3
# Table 2, for July: air minus sea, by the surface air temperature.
air_classes_up_to_c: [9.0, 11.5]
air_minus_sea_k:
  - [-3.0, -2.5, -2.0, -1.5, -1.0]
  - [-1.5, -1.0, -0.5, 0.0, 0.5]
  - [-1.0, -0.5, 0.0, 0.5, 1.0]
# At nadir and at 60 degrees. Channels 4 and 5 are from table 9. Channel 3 is ours: a flat sea with the refractive
# index of water at 3.7 micrometres, 1.374 (Hale and Querry 1973).
emissivity: {3: [0.975, 0.933], 4: [0.990, 0.960], 5: [0.986, 0.947]}
# A response function is of the channel whose range holds its centre (table 3).
channels_um: {3: [3.5, 4.0], 4: [10.3, 11.3], 5: [11.5, 12.5]}
humidity_up_to_hpa: 600  # section 6.1
wanted_profiles: 100  # section 4
# Ours. He asks for 15 and 1000 hPa, which would refuse most of a small collection.
temperature_up_to_hpa: 200
least_surface_hpa: 950
# Ours. A colder sea is ice; and under air that is colder still, so is the surface.
coldest_sea_c: -1.9
coldest_air_c: -15
least_profiles: 5
least_rows_a_secant: 10
sea_within_km: 25  # ours: a profile from farther inland is used, with a warning
# For comparison only. The means of table 1, and of table 4 at each secant: NOAA-9's temperatures minus the SST.
table_4:
  February:
    {air_c: -0.72, humidity_g_per_kg: 2.84, water_kg_per_m2: 6.26, sst_c: 3.0,
     deficits_k: {t4: [-1.085, -1.446, -2.145, -3.027], t5: [-1.450, -1.921, -2.791, -3.933]}}
  July:
    {air_c: 9.88, humidity_g_per_kg: 6.57, water_kg_per_m2: 17.06, sst_c: 10.516,
     deficits_k: {t4: [-1.575, -2.027, -2.717, -3.483], t5: [-2.183, -2.744, -3.531, -4.399]}}
