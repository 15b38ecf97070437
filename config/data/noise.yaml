# The noise experiment of Walton 1988, sections 3 and 5.
satellite: NOAA-7
profiles: 2000  # ours: with his 110, the fitted CPSST changes by 0.3 K from one seed to the next
signal_to_noise: {3: 20, 4: 200, 5: 200}  # by channel: the radiance of 300 K over the largest error
sst_range_k: [271.35, 303.15]  # ours: his profiles are not published
draws: 200  # ours: he drew the noise once
# Table 1, rms error in K: without noise, and with.
published_k:
  mcsst: {split: [0.326, 0.82], dual: [0.206, 1.98], triple: [0.081, 1.16]}
  cpsst: {split: [0.272, 0.73], dual: [0.184, 1.22], triple: [0.135, 0.68], blend: [0.137, 0.84]}
