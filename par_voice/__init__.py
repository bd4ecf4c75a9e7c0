"""Listens to a fireground radio channel, offline, and keeps track of the roll call."""
