"""Importing hourly monitor files in EPA's AirData format, zipped as they are downloaded."""

import random
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

from measure import Bench, Usage, job, process

SITES = 580
FILES = 10
HOURS_PER_FILE = 864
HEADER = ("State Code,County Code,Site Num,Parameter Code,POC,Latitude,Longitude,Datum,Parameter Name,Date Local,"
          "Time Local,Date GMT,Time GMT,Sample Measurement,Units of Measure,MDL,Uncertainty,Qualifier,Method Type,"
          "Method Code,Method Name,State Name,County Name,Date of Last Change")
TAIL = (',"Micrograms/cubic meter (LC)",2,"","","FEM","209","Met One BAM-1022 Mass Monitor w/ VSCC - Beta Attenuation",'
        '"Alabama","Baldwin","2024-05-20"\n')


def write_file(folder: Path, number: int) -> Path:
    """Every site's hours in one stretch of 36 days: half a million rows."""
    draw = random.Random(number).random
    times = [datetime(2015, 1, 1) + timedelta(hours=number * HOURS_PER_FILE + hour) for hour in range(HOURS_PER_FILE)]
    stamps = [f'"{time:%Y-%m-%d","%H:%M}","{time + timedelta(hours=6):%Y-%m-%d","%H:%M}",' for time in times]
    path = folder / f"hourly_88101_{number:03}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(path.stem + ".csv", "w") as table:
            table.write(f"{HEADER}\n".encode())
            for site in range(SITES):
                lead = (f'"01","003","{site:04}","88101",3,{30 + site / 50:.6f},{-100 + site % 29 / 2:.6f},"NAD83",'
                        '"PM2.5 - Local Conditions",')
                table.write("".join(f"{lead}{stamp}{30 * draw():.1f}{TAIL}" for stamp in stamps).encode())
    return path


def import_files(bench: Bench, files: list[Path]) -> Usage:
    return process("importmonitors", INPUT=files, OUTPUT=bench.folder / f"monitors_{len(files)}.gpkg")


def compare_sizes(bench: Bench, small: Usage, large: Usage) -> None:
    """Times are net of QGIS's start and of opening the output, which an import of one row measures."""
    one_row = bench.folder / "one_row.csv"
    one_row.write_text("site,date,lon,lat,value\nA,2020-01-01,1,2,3\n")
    fixed = min(import_files(bench, [one_row]).cpu_seconds for _ in range(3))
    bench.at_most("ten times the files: CPU time ratio", (large.cpu_seconds - fixed) / (small.cpu_seconds - fixed), 12)
    bench.at_most("ten times the files: memory ratio", large.megabytes / small.megabytes, 1.25)


@job("import-monitors")
def five_million_rows(bench: Bench) -> None:
    files = [write_file(bench.folder, number) for number in range(FILES)]
    usage = import_files(bench, files)
    bench.cost(usage, seconds=15, megabytes=500)
    bench.note("CPU seconds", usage.cpu_seconds)
    compare_sizes(bench, import_files(bench, files[:1]), usage)


@job("import-monitors-50-million", long=True)
def fifty_million_rows(bench: Bench) -> None:
    files = [write_file(bench.folder, number) for number in range(10 * FILES)]
    compare_sizes(bench, import_files(bench, files[:FILES]), import_files(bench, files))
