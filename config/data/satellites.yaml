# Sources: POD guide tables 2.0.3-1 (name codes) and 2.0.4-3 (ids); section 1.4 (local time of the ascending node,
# and central wavenumbers for the range that holds sea temperatures); appendix E and pygac (launches).
# An instrument has the thermal channels that have a wavenumber.
# file_nonlinearity is b0, b1, b2 of the radiance correction that the guide requires with the file's coefficients
# from NOAA-13 on (its D, A - 1 and B).
# sounder_event: the modern recipe uses the AVHRR/HIRS method as it stood after that event.
TIROS-N:
  spacecraft_id: 1
  name_code: TN
  launch: 1978-10-13
  ascending_node_hours: 15.0
  wavenumbers_per_cm: {3: 2638.05, 4: 912.01}
  pygac_name: tirosn
  calibration: file  # see docs/calibration.md
  coefficients: four-channel
  sounder_event: 1979-05-09-warm-limit
NOAA-6:
  spacecraft_id: 2
  name_code: NA
  launch: 1979-06-27
  ascending_node_hours: 19.5
  wavenumbers_per_cm: {3: 2658.05, 4: 912.14}
  pygac_name: noaa6
  calibration: onboard
  coefficients: four-channel
  sounder_event: 1980-08-06-noaa-6-lapse-table
NOAA-7:
  spacecraft_id: 4
  name_code: NC
  launch: 1981-06-23
  ascending_node_hours: 14.5
  wavenumbers_per_cm: {3: 2671.9, 4: 927.22, 5: 840.872}
  pygac_name: noaa7
  calibration: onboard
  coefficients: noaa-7
NOAA-8:
  spacecraft_id: 6
  name_code: NE
  launch: 1983-03-28
  ascending_node_hours: 19.5
  wavenumbers_per_cm: {3: 2639.18, 4: 914.305}
  pygac_name: noaa8
  calibration: onboard
  coefficients: four-channel
  sounder_event: 1980-08-06-noaa-6-lapse-table
NOAA-9:
  spacecraft_id: 7
  name_code: NF
  launch: 1984-12-12
  ascending_node_hours: 14.33
  wavenumbers_per_cm: {3: 2678.11, 4: 929.46, 5: 845.19}
  pygac_name: noaa9
  calibration: onboard
  coefficients: noaa-9
NOAA-10:
  spacecraft_id: 8
  name_code: NG
  launch: 1986-09-17
  ascending_node_hours: 19.5
  wavenumbers_per_cm: {3: 2660.35, 4: 909.52}
  pygac_name: noaa10
  calibration: onboard
  coefficients: four-channel
  sounder_event: 1980-08-06-noaa-6-lapse-table
NOAA-11:
  spacecraft_id: 1
  name_code: NH
  launch: 1988-09-24
  ascending_node_hours: 13.67
  wavenumbers_per_cm: {3: 2670.96, 4: 927.75, 5: 842.14}
  pygac_name: noaa11
  calibration: onboard
  coefficients: noaa-11
NOAA-12:
  spacecraft_id: 5
  name_code: ND
  launch: 1991-05-14
  ascending_node_hours: 19.5
  wavenumbers_per_cm: {3: 2639.61, 4: 921.0291, 5: 837.3641}
  pygac_name: noaa12
  calibration: onboard
  coefficients: noaa-12
NOAA-13:
  spacecraft_id: 2  # section 1.4.9 prints 3, which is NOAA-14's
  name_code: NI
  launch: 1993-08-09
  ascending_node_hours: 13.67
  wavenumbers_per_cm: {3: 2643.153, 4: 924.9732, 5: 836.7651}
  file_nonlinearity: {4: [5.01, -0.08841, 0.0003820], 5: [3.24, -0.05216, 0.0002057]}
  pygac_name: null
  calibration: file  # pygac has no constants for it
  coefficients: noaa-14
NOAA-14:
  spacecraft_id: 3
  name_code: NJ
  launch: 1994-12-30
  ascending_node_hours: 13.67
  wavenumbers_per_cm: {3: 2645.899, 4: 929.3323, 5: 835.1647}
  file_nonlinearity: {3: [-0.0031, 0.00359, 0], 4: [3.72, -0.07622, 0.0003822], 5: [2.00, -0.03806, 0.0001742]}
  pygac_name: noaa14
  calibration: onboard
  coefficients: noaa-14
# KLM. Ids, launches and wavenumbers (the centroids) are pygac's.
NOAA-15:
  family: KLM
  spacecraft_id: 4
  name_code: NK
  launch: 1998-05-13
  wavenumbers_per_cm: {3: 2695.97, 4: 925.41, 5: 839.9}
  pygac_name: noaa15
  calibration: onboard
  coefficients: noaa-15
NOAA-16:
  family: KLM
  spacecraft_id: 2
  name_code: NL
  launch: 2000-09-21
  wavenumbers_per_cm: {3: 2681.25, 4: 922.35, 5: 834.62}
  pygac_name: noaa16
  calibration: onboard
  coefficients: noaa-16
NOAA-17:
  family: KLM
  spacecraft_id: 6
  name_code: NM
  launch: 2002-06-24
  wavenumbers_per_cm: {3: 2669.14, 4: 928.3, 5: 840.2}
  pygac_name: noaa17
  calibration: onboard
  coefficients: noaa-17
NOAA-18:
  family: KLM
  spacecraft_id: 7
  name_code: NN
  launch: 2005-05-20
  wavenumbers_per_cm: {3: 2660.65, 4: 928.73, 5: 834.08}
  pygac_name: noaa18
  calibration: onboard
  coefficients: noaa-18
NOAA-19:
  family: KLM
  spacecraft_id: 8
  name_code: NP
  launch: 2009-02-05
  wavenumbers_per_cm: {3: 2670.24, 4: 927.92, 5: 831.29}
  pygac_name: noaa19
  calibration: onboard
  coefficients: noaa-19
Metop-A:
  family: KLM
  spacecraft_id: 12
  name_code: M2
  launch: 2006-10-19
  wavenumbers_per_cm: {3: 2687.04, 4: 927.28, 5: 837.81}
  pygac_name: metopa
  calibration: onboard
  coefficients: metop-a
Metop-B:
  family: KLM
  spacecraft_id: 11
  name_code: M1
  launch: 2012-10-08
  wavenumbers_per_cm: {3: 2664.34, 4: 933.72, 5: 839.73}
  pygac_name: metopb
  calibration: onboard
  coefficients: metop-b
Metop-C:
  family: KLM
  spacecraft_id: 13
  name_code: M3
  launch: 2018-11-06
  wavenumbers_per_cm: {3: 2707.65, 4: 931.89, 5: 832.69}
  pygac_name: metopc
  calibration: onboard
  coefficients: metop-b  # none is published for it
