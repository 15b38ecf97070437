"""GHRSST GDS 2.1 products."""
