"""One reader for each other kind of message."""
