# The SR/VTPR method, from Walton 1987; fitted to NOAA-5, 12 to 18 July 1977. v4 to v8 are VTPR channels, and sr is
# the scanning radiometer's histogram estimate. A star means that the surface term is the climatology.
least_lapse_share: 0.06  # section 3.3.5, Lim1: (v8 - v6) / v8
uniformity_k: 1.5  # section 3.3.5, Lim2
# The same two tests for AVHRR and HIRS, as they stood for the regressions of section 5.1 (appendix A, 1978-12-04).
hirs: {window_offset_k: 1, window_difference_k: 2, least_lapse_k: 17}
sr_noise_k: 1.2  # section 1
cut_sigmas: 3  # ours, as for the AVHRR
least_clear_samples: 85  # ours: of 1,024, the share that we ask of an AVHRR target
operational_correction: "9-7*"  # section 5
verifying_correction: "7-6*"  # section 4.3, for figures 6 to 9
screening_discriminant: "8-4"  # section 4.3
window_discriminant: "8-9*"  # the form that needs no sounding channel

# Table 1. Coefficients of: the difference, the surface - 290 K, v8 - v7, the secant - 1. factor is beta.
discriminants:
  # The scan runs rows 8-6 and 8-6* together, and only one line of coefficients can be read. So 8-6 is left out.
  "8-6*":
    {difference: [v8, v6], surface: climatology, coefficients: [0.053154, -0.0079555, -0.0048435, -0.39008],
     note: "doubtful: some coefficients may be those of 8-6"}
  "8-5":  # scanned as 0 28/31; the same mark stands for the 4 of its ratio, 15.4
    {difference: [v8, v5], surface: sr, coefficients: [0.028431, -0.0084752, 0.00014546, -0.32472],
     published: {clear: 0.00159, cloudy: 0.02446, ratio: 15.4, factor: 2.2},
     note: "inferred: one digit of its first coefficient is unclear in the scan"}
  "8-5*":
    {difference: [v8, v5], surface: climatology, coefficients: [0.028823, -0.0072413, 0.0015724, -0.27614],
     published: {clear: 0.00225, cloudy: 0.03552, ratio: 15.8, factor: 2.2}}
  "8-4":
    {difference: [v8, v4], surface: sr, coefficients: [0.018917, -0.0091160, 0.00078542, -0.22532],
     published: {clear: 0.00095, cloudy: 0.01928, ratio: 20.3, factor: 1.9}}
  "8-4*":
    {difference: [v8, v4], surface: climatology, coefficients: [0.019149, -0.0080851, 0.0025656, -0.17310],
     published: {clear: 0.00159, cloudy: 0.02927, ratio: 18.4, factor: 2.1}}
  "6-5":
    {difference: [v6, v5], surface: sr, coefficients: [0.059482, -0.0078144, 0.0088816, -0.15763],
     published: {clear: 0.00137, cloudy: 0.02168, ratio: 15.8, factor: 2.5}}
  "6-5*":
    {difference: [v6, v5], surface: climatology, coefficients: [0.060202, -0.0069447, 0.010425, -0.11507],
     published: {clear: 0.00181, cloudy: 0.02999, ratio: 16.6, factor: 2.8}}
  "6-4":
    {difference: [v6, v4], surface: sr, coefficients: [0.028692, -0.0092682, 0.0058921, -0.081866],
     published: {clear: 0.00093, cloudy: 0.01661, ratio: 17.9, factor: 1.8}}
  "6-4*":
    {difference: [v6, v4], surface: climatology, coefficients: [0.029012, -0.0084631, 0.0079268, -0.030717],
     published: {clear: 0.00144, cloudy: 0.02480, ratio: 17.2, factor: 2.0}}
  "5-4":
    {difference: [v5, v4], surface: sr, coefficients: [0.054520, -0.010816, 0.0039746, 0.0023280],
     published: {clear: 0.00120, cloudy: 0.01379, ratio: 11.5, factor: 1.5}}
  "5-4*":
    {difference: [v5, v4], surface: climatology, coefficients: [0.055092, -0.010065, 0.0065273, 0.062332],
     published: {clear: 0.00179, cloudy: 0.02174, ratio: 12.1, factor: 1.6}}
  "8-9*":
    {difference: [v8, climatology], surface: climatology, coefficients: [0.028080, 0.0051529, 0, 0.21991],
     published: {clear: 0.00397, cloudy: 0.07041, ratio: 17.7, factor: 1.2}, offset_k: 40, moisture: false}

# Table 2. Coefficients of: the difference, the surface in K, the secant, 1. factor is gamma.
# Row 6-5* has lost its surface coefficient in the scan, and is left out.
corrections:
  "9-7":
    {difference: [climatology, v7], surface: v8, coefficients: [0.32265, 0.013980, 2.9590, -8.8295],
     published: {clear: 1.71, cloudy: 38.52, ratio: 22.5, factor: -0.23}}
  "9-7*":
    {difference: [climatology, v7], surface: climatology, coefficients: [0.29857, 0.035610, 2.8495, -14.634],
     published: {clear: 1.68, cloudy: 39.14, ratio: 23.3, factor: -0.22}}
  "8-7":
    {difference: [v8, v7], surface: v8, coefficients: [0.39901, 0.0090164, 4.9207, -9.0742],
     published: {clear: 2.45, cloudy: 79.31, ratio: 32.4, factor: 0.11}}
  "8-7*":
    {difference: [v8, v7], surface: climatology, coefficients: [0.31148, 0.075518, 4.3613, -26.665],
     published: {clear: 2.31, cloudy: 75.80, ratio: 32.8, factor: 0.08}}
  "7-6":
    {difference: [v7, v6], surface: v8, coefficients: [-0.45931, 0.082729, 9.4355, -26.169],
     published: {clear: 2.51, cloudy: 64.79, ratio: 25.8, factor: 0.00}}
  "7-6*":
    {difference: [v7, v6], surface: climatology, coefficients: [-0.37053, 0.12116, 7.7239, -36.564],
     published: {clear: 2.20, cloudy: 56.99, ratio: 25.9, factor: -0.06}}
  "7-5":
    {difference: [v7, v5], surface: v8, coefficients: [-0.41148, 0.11492, 10.236, -30.506],
     published: {clear: 2.40, cloudy: 57.11, ratio: 23.8, factor: -0.06}}
  "7-5*":
    {difference: [v7, v5], surface: climatology, coefficients: [-0.33811, 0.14039, 8.3400, -38.062],
     published: {clear: 2.05, cloudy: 47.74, ratio: 23.3, factor: -0.14}}
  "7-4":
    {difference: [v7, v4], surface: v8, coefficients: [-0.39709, 0.18023, 10.002, -42.547],
     published: {clear: 2.35, cloudy: 53.99, ratio: 23.0, factor: -0.09}}
  "7-4*":
    {difference: [v7, v4], surface: climatology, coefficients: [-0.32481, 0.18553, 7.8671, -45.521],
     published: {clear: 1.91, cloudy: 39.78, ratio: 20.8, factor: -0.22}}
  "8-6":
    {difference: [v8, v6], surface: v8, coefficients: [0.96514, -0.032118, -4.0985, -2.0092],
     published: {clear: 3.54, cloudy: 122.97, ratio: 34.7, factor: 0.38}}
  "8-6*":
    {difference: [v8, v6], surface: climatology, coefficients: [0.16730, 0.17796, 2.4464, -53.258],
     published: {clear: 3.11, cloudy: 74.27, ratio: 23.9, factor: 0.07}}
  "6-5":
    {difference: [v6, v5], surface: v8, coefficients: [-1.6239, 0.26260, 11.019, -58.720],
     published: {clear: 3.06, cloudy: 51.07, ratio: 16.7, factor: -0.11}}
  "9":
    {difference: null, surface: climatology, coefficients: [0, 0.21009, 3.9273, -60.637],
     published: {clear: 3.12, cloudy: 64.70, ratio: 20.7, factor: 0.00},
     note: "corrected: the surface coefficient is printed as 2.1009, which would add over 500 K"}
  "8":
    {difference: null, surface: v8, coefficients: [0, 0.17570, 5.6047, -51.355],
     published: {clear: 4.22, cloudy: 86.87, ratio: 20.6, factor: 0.16}}
