"""Typed settings, and the facts as data."""
