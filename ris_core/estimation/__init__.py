"""Receivers. They see frames and a `System`, never the truth."""
