"""Puts every period's and region's scores in one table."""

import csv

from ..qgis import Qgis


def gather(qgis: Qgis, tables: list[list[str]]) -> None:
    with open("scores.csv", "w", newline="", encoding="utf-8") as output:
        writer = csv.writer(output, lineterminator="\n")
        for index, (period, region, path) in enumerate(tables):
            with open(path, newline="", encoding="utf-8-sig") as file:
                rows = csv.reader(file)
                header = next(rows)
                if index == 0:
                    writer.writerow(["period", "region", *header])
                writer.writerows([period, region, *row] for row in rows)
