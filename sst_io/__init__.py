"""Formats and storage."""
