"""The fixed sizes of Moonshine base, and its special tokens."""

LAYERS, HEADS, HEAD_SIZE = 8, 8, 52
WIDTH = HEADS * HEAD_SIZE
POSITIONS = 2048
TOKENS = 32768
START, END = 1, 2
