# Published starting sets. An equation is its constant plus each term times its coefficient; docs/algorithms.md
# defines the terms. Where NOAA published both, the linear (MCSST) set is used: it does not lean on the first guess.
four-channel:
  single_channel: &type-130
    fitted_for: TIROS-N
    source: Walton 1987 appendix A, 1978-12-04, attenuation equation of type 130
    result: kelvin
    constant: -31.55946
    terms: {t4: 1, guess_k: 0.1177870, slant: 1.686770}
  # None was published for a four-channel AVHRR. This is the earliest one with zenith terms that was fitted to
  # temperatures corrected for non-linearity.
  dual_window: &noaa-9-dual
    fitted_for: NOAA-9
    source: POD guide appendix E, 1988-01-28
    result: celsius
    constant: -275.3739
    terms: {t3: 1.5258, t4: -0.5118, dual_slant: 0.958, slant: 1.55}
noaa-7:
  single_channel: *type-130
  split_window_day:
    fitted_for: NOAA-7
    source: POD guide appendix E, 1983-11-29
    result: celsius
    constant: -283.21
    terms: {t4: 1.0346, split: 2.5779}
  split_window_night:
    <<: &noaa-7 {fitted_for: NOAA-7, source: "POD guide appendix E, 1984-02-01", result: celsius}
    constant: -283.18
    terms: {t4: 3.6139, t5: -2.5789}
  triple_window:
    <<: *noaa-7
    constant: -276.58
    terms: {t4: 1.0170, triple: 0.9694}
  dual_window:
    <<: *noaa-7
    constant: -273.34
    terms: {t3: 1.5018, t4: -0.4930}
noaa-9:
  single_channel: *type-130
  split_window_day:
    fitted_for: NOAA-9
    source: POD guide appendix E, 1988-01-28
    result: celsius
    constant: -265.4789
    terms: {t4: 3.6084, t5: -2.6353}
  split_window_night:
    <<: &noaa-9 {fitted_for: NOAA-9, source: "POD guide appendix E, 1988-03-30", result: celsius}
    constant: -273.0323
    terms: {t4: 3.7051, t5: -2.7057, split_slant: -0.27, slant: 0.73}
  triple_window:
    <<: *noaa-9
    constant: -273.661
    terms: {t3: 0.9951, t4: 1.0065, t5: -0.9951, triple_slant: 0.465, slant: 0.403}
  dual_window: *noaa-9-dual
noaa-11:
  single_channel: *type-130
  split_window_day:
    <<: &noaa-11 {fitted_for: NOAA-11, source: "POD guide appendix E, 1989-09-27", result: celsius}
    constant: -277.742
    terms: {t4: 1.01345, split: 2.659762, split_slant: 0.526548}
  split_window_night:
    <<: *noaa-11
    constant: -288.670474
    terms: {t4: 1.052, split: 2.397089, split_slant: 0.959766}
  triple_window:
    <<: *noaa-11
    constant: -282.373967
    terms: {t4: 1.036027, triple: 0.892857, triple_slant: 0.520056}
  dual_window:
    <<: *noaa-11
    constant: -280.794042
    terms: {t4: 1.03432, dual: 1.347423, dual_slant: 0.953042}
noaa-12:
  single_channel: *type-130
  split_window_day:
    <<: &noaa-12 {fitted_for: NOAA-12, source: "POD guide appendix E, 1994-09-15", result: celsius}
    constant: -263.006
    terms: {t4: 0.963563, split: 2.579211, split_slant: 0.242598}
  split_window_night:
    <<: *noaa-12
    constant: -263.94
    terms: {t4: 0.967077, split: 2.384376, split_slant: 0.480788}
  triple_window:
    <<: *noaa-12
    constant: -271.971
    terms: {t4: 1.000281, triple: 0.911173, slant: 1.710028}
  dual_window:
    <<: *noaa-12
    constant: -279.846
    terms: {t4: 1.031355, dual: 1.288548, slant: 2.265075}
noaa-14:
  single_channel: *type-130
  split_window_day:
    <<: &noaa-14 {fitted_for: NOAA-14, source: "POD guide appendix E, 1995-03-20", result: celsius}
    constant: -278.43
    terms: {t4: 1.017342, split: 2.139588, split_slant: 0.779706}
  split_window_night:
    <<: *noaa-14
    constant: -282.24
    terms: {t4: 1.029088, split: 2.275385, split_slant: 0.752567}
  triple_window:
    <<: *noaa-14
    constant: -275.364
    terms: {t4: 1.010037, triple: 0.920822, slant: 1.730411}
  dual_window: &noaa-14-dual
    <<: *noaa-14
    constant: -273.914
    terms: {t4: 1.008751, dual: 1.409936, slant: 1.975581}
# The US Navy's first NLSST equations for each. It published none for a lost channel.
noaa-15:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    <<: &noaa-15 {fitted_for: NOAA-15, source: "KLM guide appendix G.3, 1999-06-07", result: celsius}
    constant: -253.805
    terms: {t4: 0.9367, split_guess: 0.0864, split_slant: 0.5979}
  triple_window:
    <<: *noaa-15
    constant: -266.01
    terms: {t4: 0.9799, triple_guess: 0.0364, slant: 1.195}
noaa-16:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    <<: &noaa-16 {fitted_for: NOAA-16, source: "KLM guide appendix G.3, 2001-03-07", result: celsius}
    constant: -247.9117
    terms: {t4: 0.9139, split_guess: 0.077, split_slant: 0.7659}
  triple_window:
    <<: *noaa-16
    constant: -255.0355
    terms: {t4: 0.9407, triple_guess: 0.033, slant: 1.6042}
noaa-17:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    <<: &noaa-17 {fitted_for: NOAA-17, source: "KLM guide appendix G.3, 2002-10-22", result: celsius}
    constant: -255.1277
    terms: {t4: 0.9404, split_guess: 0.0838, split_slant: 1.1098}
  triple_window:
    <<: *noaa-17
    constant: -262.5276
    terms: {t4: 0.9684, triple_guess: 0.0334, slant: 1.9245}
# The guides have none for later satellites. These are NOAA's, but are not shown to be the operational ones.
noaa-18:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    fitted_for: NOAA-18
    source: NOAA's CLAVR-x 5.3, clavrx_sst_module.f90
    result: celsius
    constant: -276.079
    terms: {t4: 1.012, split: 1.817, split_slant: 1.171}
noaa-19:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    fitted_for: NOAA-19
    source: NOAA's CLAVR-x 5.3, clavrx_sst_module.f90
    result: celsius
    constant: -283.552
    terms: {t4: 1.037, split: 1.574, split_slant: 0.984}
metop-a:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    fitted_for: Metop-A
    source: NOAA's CLAVR-x 5.3, clavrx_sst_module.f90
    result: celsius
    constant: -277.2571
    terms: {t4: 1.0159, split: 2.2285, split_slant: 1.2289}
metop-b:
  single_channel: *type-130
  dual_window: *noaa-14-dual
  split_window_day:
    fitted_for: Metop-B
    source: NOAA's CLAVR-x 5.3, clavrx_sst_module.f90
    result: celsius
    constant: -276.842
    terms: {t4: 1.0148, split: 1.7483, split_slant: 1.2989}
# Walton 1988's own sets, fitted to simulated NOAA-7 temperatures at nadir. The floors of gamma are in its section 4.
walton-1988-mcsst:
  split_window_day:
    <<: &equation-7 {fitted_for: NOAA-7, source: Walton 1988 equation 7, result: kelvin}
    constant: 0.10
    terms: {t5: 1, split: 3.15}
  dual_window: {<<: *equation-7, constant: 1.07, terms: {t4: 1, dual: 1.616}}
  triple_window: {<<: *equation-7, constant: 0.61, terms: {t4: 1, triple: 0.943}}
walton-1988-cpsst:
  split_window_day: &cpsst-split
    <<: &equation-8 {fitted_for: NOAA-7, source: Walton 1988 equation 8, result: kelvin, constant: 0}
    terms: {t5: 1}
    cross_products:
      - &split-product
        difference: split
        offset_k: 0.2
        gamma: &split-gamma
          numerator: {terms: {t5: 0.1761}, constant: -47.56}
          denominator: {terms: {t5: 0.1761, t4: -0.117}, constant: -15.72}
          floor: 1.0
  dual_window: &cpsst-dual
    <<: *equation-8
    terms: {t4: 1}
    cross_products:
      - &dual-product
        difference: dual
        offset_k: 1.0
        gamma: &dual-gamma
          numerator: {terms: {t4: 0.117}, constant: -31.64}
          denominator: {terms: {t4: 0.117, t3: -0.0559}, constant: -15.92}
          floor: 0.5
  triple_window:
    <<: *equation-8
    source: Walton 1988 equations 9 and 10
    constant: 0.4
    terms: {t4: 1}
    cross_products: [{difference: triple, offset_k: 0.6, gamma: *split-gamma, dual_gamma: *dual-gamma}]
walton-1988-cpsst-blend:
  split_window_day: *cpsst-split
  dual_window: *cpsst-dual
  triple_window:
    <<: *equation-8
    source: Walton 1988 equation 11
    terms: {t5: 0.34, t4: 0.66}
    cross_products: [{<<: *split-product, weight: 0.34}, {<<: *dual-product, weight: 0.66}]
# Minnett 1990, for the Greenland, Iceland and Norwegian Seas; fitted to simulated temperatures. The equation's own
# terms are those at nadir.
gin-sea-february:
  split_window_day:
    <<: &minnett {fitted_for: NOAA-7, source: Minnett 1990 table 5, inputs: celsius, result: celsius}
    constant: 0.512
    # Printed as 2.230, which misses table 4's mean by 0.20 K. 2.300 is inferred: it misses by table 11's 0.07 K.
    terms: {t4: 2.300, t5: -1.281}
    nodes:
      - {secant: 1.33, constant: 0.619, terms: {t4: 2.479, t5: -1.461}}
      - {secant: 1.67, constant: 0.962, terms: {t4: 2.625, t5: -1.603}}
      - {secant: 2.00, constant: 1.457, terms: {t4: 2.618, t5: -1.586}}
gin-sea-july:
  split_window_day:
    <<: *minnett
    constant: 0.223
    terms: {t4: 2.935, t5: -1.933}
    nodes:
      - {secant: 1.33, constant: 0.264, terms: {t4: 3.110, t5: -2.105}}
      - {secant: 1.67, constant: 0.547, terms: {t4: 3.268, t5: -2.257}}
      - {secant: 2.00, constant: 0.890, terms: {t4: 3.393, t5: -2.372}}
# The two global sets that he compares them with: NOAA's by day, and the Rutherford Appleton Laboratory's.
minnett-1990-mcsst:
  split_window_day:
    <<: *minnett
    source: Minnett 1990 table 6
    constant: -0.609
    terms: {t4: 3.6125, t5: -2.5779}
minnett-1990-ral:
  split_window_day:
    <<: *minnett
    source: Minnett 1990 table 6
    constant: -0.528
    terms: {t4: 3.7958, t5: -2.8032}
    nodes:
      - {secant: 1.5, constant: -0.993, terms: {t4: 4.2990, t5: -3.2978}}
      - {secant: 2.0, constant: -1.220, terms: {t4: 4.7108, t5: -3.6895}}
