"""Seeded Monte Carlo runs of the model through the receivers."""
