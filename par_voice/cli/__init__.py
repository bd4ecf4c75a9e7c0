"""The commands. Each is thin: it reads options and wires the other packages together."""
