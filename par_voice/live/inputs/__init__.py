"""Where live sound comes from, and the watchdog that tells deaf from quiet."""
