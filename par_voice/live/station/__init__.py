"""The running station, which takes all that is heard to the incident in order of time."""
