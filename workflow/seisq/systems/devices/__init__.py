"""A dissipative device, described by its cyclic tests."""
