"""The one form that sound takes inside the product: 16 kHz mono, float32, full scale at 1."""

import io
import wave
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import av

RATE = 16000

Samples = NDArray[np.float32]


def joined(blocks: list[Samples]) -> Samples:
    return np.concatenate(blocks) if blocks else np.zeros(0, np.float32)


class Resampler:
    """Brings a mono stream to RATE, block by block, with no seams between the blocks."""

    def __init__(self, rate: int) -> None:
        import av

        self._rate = rate
        self._resampler = av.AudioResampler(format="flt", layout="mono", rate=RATE)

    def feed(self, samples: Samples) -> Samples:
        import av

        samples = np.ascontiguousarray(samples, np.float32)
        if self._rate == RATE or not len(samples):
            return samples
        frame = av.AudioFrame.from_ndarray(samples[None], format="flt", layout="mono")
        frame.sample_rate = self._rate
        return self._resample(frame)

    def flush(self) -> Samples:
        """The last few milliseconds, which the filter holds back. Ends the stream."""
        return self._resample(None)

    def _resample(self, frame: "av.AudioFrame | None") -> Samples:
        frames = self._resampler.resample(frame)
        return joined([np.asarray(each.to_ndarray()[0], np.float32) for each in frames])


def to_pcm(samples: Samples) -> bytes:
    """Raw signed 16-bit little-endian."""
    return (np.clip(samples, -1, 1) * 32767).round().astype("<i2").tobytes()


def to_wav(samples: Samples) -> bytes:
    """A 16-bit WAV file."""
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setnchannels(1)
        file.setsampwidth(2)
        file.setframerate(RATE)
        file.writeframes(to_pcm(samples))
    return buffer.getvalue()


def from_wav(wav: bytes) -> Samples:
    """Reads back what `to_wav` wrote."""
    with wave.open(io.BytesIO(wav)) as file:
        whole = np.frombuffer(file.readframes(file.getnframes()), "<i2")
    return np.asarray(whole / 32767, np.float32)


def to_mp3(samples: Samples) -> bytes:
    """A tenth of the WAV file's size, and every browser plays it."""
    import av

    buffer = io.BytesIO()
    with av.open(buffer, "w", format="mp3") as file:
        stream = file.add_stream("mp3", RATE, {"b": "24k", "compression_level": "7"}, layout="mono")
        frame = av.AudioFrame.from_ndarray(samples[None], format="fltp", layout="mono")
        frame.sample_rate = RATE
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()
