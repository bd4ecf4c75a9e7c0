"""Word errors on a human voice that the adapter never trained on, with and without it.

It reads telephone prompts from Debian's asterisk-core-sounds-en and asterisk-core-sounds-en-wav.
"""

import gzip
import re
import sys
from pathlib import Path

import numpy as np
import soundfile
from rapidfuzz.distance import Levenshtein
from scipy.signal import resample_poly

from par_voice.speech.front_end import levelled
from par_voice.speech.moonshine import ADAPTER
from par_voice.speech.network import Network
from par_voice.speech.shape import END, START
from par_voice.speech.weights import find_weights

sys.path.append(str(Path(__file__).parents[1] / "synthesis"))
from channels import CHANNELS

SOUNDS = Path("/usr/share/asterisk/sounds/en_US_f_Allison")
TEXTS = Path("/usr/share/doc/asterisk-core-sounds-en/core-sounds-en.txt.gz")


def words(text):
    return re.findall(r"[a-z']+", text.lower())


def free_decode(network, samples):
    tree, token, text = network.listen(levelled(samples)), START, ""
    for step in range(40):
        scores, _ = tree.grow([(step - 1, token)])
        if (token := int(scores.argmax())) == END:
            break
        text += network.pieces[token]
    return words(text)


def main():
    listed = re.findall(
        r"(?m)^([\w-]+): ([A-Za-z ,.']+)$", gzip.decompress(TEXTS.read_bytes()).decode()
    )
    prompts = [(SOUNDS / f"{name}.wav", words(text)) for name, text in listed]
    prompts = [(path, said) for path, said in prompts if 5 <= len(said) <= 14 and path.exists()]
    total = sum(len(said) for _, said in prompts)
    for name, adapter in (("stock", None), ("adapted", ADAPTER)):
        network = Network(find_weights(None), adapter)
        for channel in ("digital", "harsh"):
            random, errors = np.random.default_rng(0), 0
            for path, said in prompts:
                sound = resample_poly(CHANNELS[channel](soundfile.read(path)[0], random), 2, 1)
                errors += min(Levenshtein.distance(said, free_decode(network, sound)), len(said))
            print(f"{name}, {channel}: {errors / total:.1%} of {total} words")


if __name__ == "__main__":
    main()
