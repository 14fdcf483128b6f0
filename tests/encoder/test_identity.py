import json
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from xproj import InputError
from xproj.config.loader import make_config
from xproj.encoder.identity import folder_of, identified


def test_a_copy_is_the_same_encoder_and_a_changed_one_is_not(encoder, encoder_copy, monkeypatch):
    copy = identified(str(encoder_copy))
    assert (copy.digest, copy.revision, len(encoder.revision)) == (encoder.digest, None, 40)
    monkeypatch.setenv("XPROJ_ENCODER", str(encoder_copy))
    assert folder_of(encoder) == str(encoder_copy)
    weights = bytearray((file := encoder_copy / "model.safetensors").read_bytes())
    weights[-1] ^= 1
    file.unlink()
    file.write_bytes(weights)
    for each in (encoder, copy):
        with pytest.raises(InputError, match="a different encoder"):
            folder_of(each)


def test_a_folder_that_has_moved(encoder_copy, tmp_path):
    copy = identified(str(encoder_copy))
    encoder_copy.rename(tmp_path / "elsewhere")
    with pytest.raises(InputError, match=r"not there.*XPROJ_ENCODER"):
        folder_of(copy)


@pytest.mark.parametrize("index", [None, {"weight_map": {"a": "pytorch_model.bin"}}])
def test_pickled_weights_are_refused(encoder_copy, index):
    (encoder_copy / "model.safetensors").rename(encoder_copy / "pytorch_model.bin")
    if index:
        (encoder_copy / "model.safetensors.index.json").write_text(json.dumps(index))
    with pytest.raises(InputError, match="no weights in safetensors"):
        identified(str(encoder_copy))


@pytest.mark.slow
def test_a_folder_with_no_model(tmp_path):
    with pytest.raises(InputError, match=r"no config\.json"):
        identified(str(tmp_path))


def test_with_no_network_only_a_downloaded_encoder_is_found(encoder):
    script = f"""
from xproj.encoder.identity import identified
print(identified({encoder.name!r}).revision)
identified("nobody/nothing")"""
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        hub = {"HF_ENDPOINT": f"http://127.0.0.1:{deaf.getsockname()[1]}", "no_proxy": "127.0.0.1"}
        result = subprocess.run(
            [sys.executable, "-c", script], env=os.environ | hub, capture_output=True, text=True
        )
    assert result.stdout.strip() == encoder.revision
    assert "InputError: the encoder nobody/nothing cannot be downloaded" in result.stderr


def test_a_config_names_a_folder_beside_it_or_else_a_model_on_the_hub(tmp_path):
    def config(**keys):
        return make_config({"target": "xx", "encoder": keys}, tmp_path)

    (tmp_path / "mine").mkdir()
    assert config(model="mine").encoder.model == str(tmp_path / "mine")
    assert (config(model="a/b").encoder.model, config(model="a/b").recipe) == ("a/b", "encoder")
    for keys, cause in (
        ({"model": "./gone"}, "no folder"),
        ({"model": ""}, "empty"),
        ({"words": 10}, "name one"),
    ):
        with pytest.raises(InputError, match=cause):
            config(**keys)


@pytest.mark.parametrize("lost", ["config.json", "tokenizer_config.json"])
def test_a_download_that_was_cut_short_is_completed(encoder, tmp_path, lost):
    """Other programs leave no list of the files, so the hub's library takes the copy for whole."""
    snapshot = Path(folder_of(encoder))
    repository = tmp_path / snapshot.parents[1].name
    shutil.copytree(snapshot, copy := repository / "snapshots" / snapshot.name)
    shutil.copytree(snapshot.parents[1] / "refs", repository / "refs")
    (copy / lost).unlink()
    script = f"from xproj.encoder.identity import *; print(identified({encoder.name!r}).digest)"
    settings = os.environ | {"HF_HUB_CACHE": str(tmp_path)}
    digest = subprocess.check_output([sys.executable, "-c", script], env=settings, text=True)
    assert digest.strip() == encoder.digest
