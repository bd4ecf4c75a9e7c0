"""The rules of accountability. Pure: no I/O, and no clock of its own."""
