"""A job that is one algorithm."""

from collections.abc import Mapping

from ..qgis import Qgis


def run(qgis: Qgis, algorithm: str, parameters: Mapping[str, object], threaded: bool) -> None:
    qgis.run(algorithm, {**parameters, "THREADS": qgis.threads} if threaded else parameters)
