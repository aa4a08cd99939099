"""Kills `fuse` at seeded moments, and runs it beside itself. QGIS starts once, and each run is a fork of it."""

from __future__ import annotations

import os
import random
import shutil
import signal
import sys
import time
import traceback
from pathlib import Path
from typing import Any

from osgeo import ogr
from provider import loaded_provider, run_algorithm

OUTPUTS = {"OUTPUT": "mean.tif", "OUTPUT_SD": "sd.nc", "OUTPUT_LOWER": "lower.tif", "OUTPUT_MODEL": "model.nc",
           "OUTPUT_SCORES": "scores.gpkg", "OUTPUT_REPORT": "report.html"}


def start(provider: Any, algorithm: str, **parameters: object) -> int:
    child = os.fork()
    if child == 0:
        try:
            run_algorithm(provider, algorithm, **parameters)
        except Exception:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    return child


def finish(child: int) -> None:
    assert os.waitpid(child, 0)[1] == 0, "a run failed"


def fuse(provider: Any, data: Path, folder: Path, seed: int, layer: str = "scores") -> int:
    outputs = {key: f"{folder / name}" for key, name in OUTPUTS.items()}
    outputs["OUTPUT_SCORES"] += f"|layername={layer}"
    return start(provider, "fuse", INPUT=data / "monitors.gpkg", SOURCES=[data / "cmaq.tif"], METHOD="downscaler",
                 FOLDS=2, CHAINS=1, WARMUP=30, DRAWS=30, THREADS=1, SEED=seed, **outputs)


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.startswith(".")}


def layers(path: Path) -> dict[str, int]:
    file = ogr.Open(str(path))
    return {layer.GetName(): layer.GetFeatureCount() for layer in file}


def kill_twenty_times(provider: Any, root: Path, seconds: float) -> None:
    earlier, finished = contents(root / "1"), contents(root / "2")
    folder = root / "killed"
    shutil.copytree(root / "1", folder)
    moments = random.Random(1)
    kills = begun = 0
    for _ in range(100):
        child = fuse(provider, root / "data", folder, 2)
        time.sleep(moments.uniform(0, seconds))
        os.kill(child, signal.SIGKILL)
        status = os.waitpid(child, 0)[1]
        assert status in (0, signal.SIGKILL), f"a run ended with status {status}"
        unfinished = [path for path in folder.glob(".aerofuse-unfinished-*") if any(path.glob("new/*"))]
        assert len(unfinished) <= 1, "the folders of killed runs pile up"
        if contents(folder) == earlier:
            kills += 1
            begun += len(unfinished)
            if kills == 20:
                break
            continue
        # The kill came once the run was moving its files, each of which must then be whole.
        for name, content in contents(folder).items():
            whole = content.endswith(b"</html>\n") if name == "report.html" else \
                len(layers(folder / name)) == 2 if name == "scores.gpkg" else content == finished[name]
            assert whole or content == earlier[name], f"{name} is neither the earlier file nor the new one"
        shutil.copytree(root / "1", folder, dirs_exist_ok=True)
        seconds *= 0.9
    assert kills == 20 and begun > 0, f"{kills} kills, {begun} of them after the writing began"
    finish(fuse(provider, root / "data", folder, 2))
    assert not any(folder.glob(".aerofuse-*/new/*")) and contents(folder)["mean.tif"] == finished["mean.tif"]
    print(f"Killed {kills} times, {begun} of them after the writing began.")


def run_side_by_side(provider: Any, root: Path) -> None:
    folder = root / "shared"
    for child in [fuse(provider, root / "data", folder, seed, f"seed{seed}") for seed in (1, 2)]:
        finish(child)
    rows = layers(root / "1/scores.gpkg")["earlier"]
    assert layers(folder / "scores.gpkg") == {"seed1": rows, "seed2": rows}
    assert sorted(path.name for path in folder.iterdir()) == sorted(OUTPUTS.values())
    same = [name for name in OUTPUTS.values() if name.endswith((".tif", ".nc"))]
    assert any(all(contents(folder)[name] == contents(root / seed)[name] for name in same) for seed in "12"), \
        "the files are a mixture of both runs'"


def main(root: Path) -> None:
    with loaded_provider() as provider:
        finish(start(provider, "simulate", SITES=12, DAYS=10, COLUMNS=150, ROWS=120, OUTPUT=root / "data"))
        durations = []
        for seed, layer in ((1, "earlier"), (2, "scores")):
            began = time.monotonic()
            finish(fuse(provider, root / "data", root / str(seed), seed, layer))
            durations.append(time.monotonic() - began)
        assert contents(root / "1")["mean.tif"] != contents(root / "2")["mean.tif"]
        kill_twenty_times(provider, root, min(durations))
        run_side_by_side(provider, root)


main(Path(sys.argv[1]))
