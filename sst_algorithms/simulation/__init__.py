"""A simulated ocean, sky and instrument, for tests and the demo. Every constant here is ours."""
