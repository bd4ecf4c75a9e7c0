"""Plays recorded traffic through the rules, or reads what a live incident showed."""
