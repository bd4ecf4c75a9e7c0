"""Alerts, calls for help, hazards, and a mayday from start to finish."""
