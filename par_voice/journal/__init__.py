"""The append-only record of an incident, and rebuilding the incident from it."""
