"""Replay of recorded traffic, and the after-action report."""
