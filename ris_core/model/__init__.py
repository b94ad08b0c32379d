"""The physical model: settings, geometry, phase design and channel. Its product is frames."""
