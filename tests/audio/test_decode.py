import numpy as np
import pytest

from par_voice.audio.decode import LONGEST_CLIP, read_clip, read_header
from par_voice.audio.sound import RATE, Resampler, to_mp3, to_pcm, to_wav
from par_voice.errors import BadInput
from tests.audio.signals import save, silence, words

FORMATS = [
    ("wav", "pcm_s16le", 8000),
    ("wav", "pcm_mulaw", 8000),
    ("wav", "pcm_s24le", 96000),
    ("mp3", "mp3", 22050),
    ("m4a", "aac", 44100),
    ("flac", "flac", 11025),
    ("ogg", "libopus", 48000),
]


def read(path):
    warnings = []
    return read_clip(path, warnings.append), warnings


def likeness(heard, said):
    """At the best delay up to 40 ms: some versions of FFmpeg keep an MP3 decoder's own."""
    said = said[: RATE // 2]
    pieces = (heard[delay : delay + len(said)] for delay in range(RATE // 25))
    return max(abs(np.corrcoef(piece, said)[0, 1]) for piece in pieces)


@pytest.mark.parametrize(("suffix", "codec", "rate"), FORMATS)
def test_every_format_gives_the_same_sound(tmp_path, suffix, codec, rate):
    sound, warnings = read(save(tmp_path / f"a.{suffix}", words(3, rate), rate, codec))
    assert len(sound) / RATE == pytest.approx(3, abs=0.05)
    assert likeness(sound, words(3)) > 0.95
    assert warnings == []


@pytest.mark.parametrize(("left", "right"), [(1, 1), (1, 0), (0, 1), (1, -1)])
def test_stereo_is_heard_however_it_was_wired(tmp_path, left, right):
    voice = words(2, 44100)
    sound, _ = read(save(tmp_path / "a.wav", [voice * left, voice * right], 44100))
    assert likeness(sound, words(2)) > 0.99
    assert sound.std() > 0.45 * voice.std()


@pytest.mark.parametrize(("suffix", "codec", "rate"), [f for f in FORMATS if f[0] != "m4a"])
def test_a_cut_off_file_gives_what_it_holds(tmp_path, suffix, codec, rate):
    path = save(tmp_path / f"a.{suffix}", words(6, rate), rate, codec)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 6 // 10])
    sound, (warning,) = read(path)
    assert 2 < len(sound) / RATE < 4
    assert f"{path} is cut off" in warning


def test_a_wav_whose_recorder_never_wrote_its_length(tmp_path):
    wav = bytearray(to_wav(words(2)))
    wav[4:8], wav[40:44] = bytes(4), bytes(4)
    (tmp_path / "a.wav").write_bytes(wav)
    assert len(read(tmp_path / "a.wav")[0]) == 2 * RATE


@pytest.mark.parametrize(
    ("rest", "seconds"),
    [
        (to_pcm(words(2)), 3),
        (to_pcm(silence(2)), 3),
        (to_wav(words(2)), 3),
        (b"LIST" + (64000).to_bytes(4, "little") + bytes(64000), 1),
    ],
    ids=["sound", "silence", "another file", "a long tag"],
)
def test_sound_past_a_wavs_stated_length_is_heard(tmp_path, rest, seconds):
    (path := tmp_path / "a.wav").write_bytes(to_wav(words(1)) + rest)
    assert len(read(path)[0]) / RATE == pytest.approx(seconds, abs=0.01)
    assert read_header(path).seconds == pytest.approx(seconds, abs=0.01)


def test_tags_in_an_old_encoding_do_no_harm(tmp_path):
    path = save(tmp_path / "a.wav", words(1), tags={"title": "Canal X"})
    path.write_bytes(path.read_bytes().replace(b"Canal X", b"Canal \xe9"))
    assert read_header(path).tags["title"].encode().startswith(b"Canal ")


def test_mp3s_of_different_rates_joined_end_to_end(tmp_path):
    parts = [save(tmp_path / f"{r}.mp3", words(2, r), r, "mp3") for r in (22050, 44100)]
    (tmp_path / "both.mp3").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert len(read(tmp_path / "both.mp3")[0]) / RATE == pytest.approx(4, abs=0.3)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.wav", None, "does not exist"),
        ("a.wav", b"", "is empty"),
        ("a.wav", b"unit,crew\n" * 50, "is not audio"),
        ("a.mp3", b"unit,crew\n" * 500, "is not audio"),
        ("a.wav", to_wav(silence(0)), "holds no sound"),
        ("a.wav", to_wav(silence(1))[:20], "header is damaged"),
        ("a.m4a", b"\0\0\0\x10ftypM4A \0\0\0\0" + bytes(99), "is cut off"),
        ("a.wav", b"ffconcat version 1.0\nfile b.wav\n", "is not audio"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, name, content, cause):
    save(tmp_path / "b.wav", words(1))
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(BadInput, match=f"{name} .*{cause}"):
        read(tmp_path / name)


def test_a_recording_is_too_long_for_a_clip(tmp_path):
    with pytest.raises(BadInput, match="replay"):
        read(save(tmp_path / "a.wav", silence(LONGEST_CLIP + 1)))


@pytest.mark.parametrize("encode", [to_wav, to_mp3])
def test_what_is_written_reads_back(tmp_path, encode):
    (tmp_path / "clip").write_bytes(encode(words(1)))
    assert likeness(read(tmp_path / "clip")[0], words(1)) > 0.95


@pytest.mark.parametrize("rate", [8000, RATE, 44100])
def test_resampling_in_blocks_leaves_no_seams(rate):
    resampler = Resampler(rate)
    blocks = [resampler.feed(block) for block in np.array_split(words(1, rate), 37)]
    sound = np.concatenate([*blocks, resampler.flush()])
    assert len(sound) == RATE
    assert np.abs(sound - words(1))[50:-50].max() < 0.01
