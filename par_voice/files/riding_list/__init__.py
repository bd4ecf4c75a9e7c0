"""Reads the riding lists that departments keep.

A crew that is read one short lets a short PAR close the roll call. So every filled cell is used,
or is known not to matter, or becomes a doubt that a person sees.

    bytes -> sheets -> tables -> entries -> crews
"""
