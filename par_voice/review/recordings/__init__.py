"""Finds recordings, and gives each its place on the clock."""
