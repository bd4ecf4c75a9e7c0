"""The passport status board: a web server and its page."""
