"""A station that stands by all shift, and is worked wholly from the board."""
