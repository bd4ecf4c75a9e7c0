"""What a channel carries besides speech."""

import numpy as np

from par_voice.audio.sound import RATE


def noises(seconds, seed):
    random = np.random.default_rng(seed)
    time = np.arange(int(seconds * RATE)) / RATE
    hiss = random.standard_normal(len(time))

    def tone(pitch):
        return np.sin(2 * np.pi * np.cumsum(np.broadcast_to(pitch, time.shape)) / RATE)

    bits = random.integers(0, 2, int(seconds * 1200) + 1)[(time * 1200).astype(int)]
    keys = random.integers(0, 3, (2, int(seconds * 8) + 1))[:, (time * 8).astype(int)]
    sounds = {
        "silence": 0 * time,
        "hiss": hiss,
        "rumble": np.convolve(hiss, np.ones(40) / 6, "same"),
        "crackle": 10 * hiss * (random.random(len(time)) < 0.002),
        "hum": np.sign(tone(60)),
        "alert tone": tone(1000),
        "paging tones": tone(np.where(time < seconds / 3, 569, 1122)),
        "hi-lo": tone(np.where(time * 2 % 1 < 0.5, 800, 1500)),
        "wail": np.tanh(3 * tone(950 + 450 * np.sin(2 * np.pi * 0.3 * time))),
        "yelp": np.tanh(3 * tone(950 + 450 * np.sin(2 * np.pi * 3 * time))),
        "air horn": np.sign(tone(220)) * (time * 1.2 % 1 < 0.7),
        "PASS alarm": tone(2000 + 1500 * (time * 4 % 1)),
        "data burst": tone(1200 + 600 * bits),
        "touch tones": (tone(697 + 77 * keys[0]) + tone(1209 + 130 * keys[1]))
        * (time * 8 % 1 < 0.6),
    }
    floor = 0.003 * random.standard_normal(len(time))
    return {
        name: (0.2 * sound + floor * sound.any()).astype(np.float32)
        for name, sound in sounds.items()
    }
