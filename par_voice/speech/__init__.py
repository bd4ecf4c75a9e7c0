"""Recognisers: one transmission's sound in, its words and messages out."""
