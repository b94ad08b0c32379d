"""Filters that follow surfaces from frame to frame."""
