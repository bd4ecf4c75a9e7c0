"""The running station: channels, clock, watchdog and voice."""
