"""The commands. Each is thin: it reads options and wires the other packages together."""

import os

# OpenBLAS's threads wait by spinning, which makes small products many times slower on busy cores.
# It reads this once, when numpy is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
