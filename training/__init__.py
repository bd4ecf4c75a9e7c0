"""Makes the radio adapter, the confidence model and the figures. See docs/training.md."""

import par_voice  # noqa: F401  It turns off onnxruntime's telemetry, which the voices run on too.
