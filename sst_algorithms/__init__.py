"""The science: arrays in, arrays out."""

# Part of every day's fingerprint. Raise it with any change of code that changes a value in a product.
ALGORITHM_VERSION = 1
