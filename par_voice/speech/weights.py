"""Finds the three files of the Moonshine model."""

from importlib.util import find_spec
from pathlib import Path

import platformdirs

from par_voice.errors import BadInput

WHEEL = "moonshine-cpp==0.1.4"
SHA256 = {
    "encoder_model.ort": "9d1a19e044cbf89a207723d1adb667de89a5671a1e3e611b8ebe721b2c31219c",
    "decoder_model_merged.ort": "370e0c1f161d68dc1c2264c1a82024fb123380da3b73f47f05531d1e8d3308c3",
    "tokenizer.bin": "04670d78994d030185c3dd843c60591788fed0a56cc6750747bd326825f13ca9",
}


def find_weights(model: Path | None) -> Path:
    """The folder given, else the model's own wheel, else what `model install` put in place."""
    if model is not None:
        if missing := _missing(model):
            raise BadInput(
                f"{model} is not a Moonshine model: it lacks {', '.join(missing)}. "
                "Give the folder that holds them, or leave out --model."
            )
        return model
    for folder in (*_wheel_folders(), user_folder()):
        if not _missing(folder):
            return folder
    raise BadInput("The speech model is not installed. Run: par-voice model install")


def user_folder() -> Path:
    return platformdirs.user_data_path("par-voice", appauthor=False) / "moonshine-base-en"


def _wheel_folders() -> list[Path]:
    # Importing the package would load its native library, which is not needed.
    spec = find_spec("moonshine_cpp")
    packages = spec.submodule_search_locations if spec else None
    return [Path(package, "models", "base-en") for package in packages or ()]


def _missing(folder: Path) -> list[str]:
    return [name for name in SHA256 if not (folder / name).is_file()]
