"""The one error that a user is meant to see."""


class BadInput(Exception):
    """Something that the user can mend. The message names the file, the place and the mend."""
