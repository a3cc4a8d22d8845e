"""How fast SBML is read beside COBRApy, and whether time and memory grow in step with size.

Each reading runs in a fresh process, after its imports. Times are CPU seconds; memory is the
growth of the process's peak.
"""

import gzip
import logging
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.resources import files
from pathlib import Path

from benchmarks.common import argument_parser, require

MODELS = (
    "sbml_l2/iTO977_v1.01_cobra.xml",
    "sbml_l3/MODEL1507180047.xml",
    "sbml_l3/iML1515.xml.gz",
    "sbml_l3/Recon3D.xml.gz",
    "sbml_l3/bigg_universe.xml.gz",
)


def measure(reader: str, path: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    import cobra

    from spulviz.formats import read_file

    logging.disable()
    read = read_file if reader == "spulviz" else cobra.io.read_sbml_model
    peak, start = _peak_megabytes(), time.process_time()
    read(str(path))
    return time.process_time() - start, _peak_megabytes() - peak


def _peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def _in_fresh_process(reader: str, path: Path) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, reader, path).result()


def _unpacked_megabytes(path: Path) -> float:
    if path.suffix != ".gz":
        return path.stat().st_size / 1e6
    with gzip.open(path) as file:
        return file.seek(0, 2) / 1e6


def main() -> None:
    cases = require(argument_parser(__doc__).parse_args().cases)
    paths = [cases / "files" / name for name in MODELS]
    paths.insert(2, Path(str(files("cobra") / "data" / "iJO1366.xml.gz")))
    columns = ("MB", "seconds", "COBRApy", "speed-up", "s per MB", "memory", "COBRApy", "per MB")
    print(f"{'file':24}" + "".join(f"{column:>10}" for column in columns))
    for path in paths:
        size = _unpacked_megabytes(path)
        (seconds, memory), (peer_seconds, peer_memory) = (
            _in_fresh_process(reader, path) for reader in ("spulviz", "cobra")
        )
        row = (size, seconds, peer_seconds, peer_seconds / seconds, seconds / size)
        row += (memory, peer_memory, memory / size)
        print(f"{path.name:24}" + "".join(f"{value:10.2f}" for value in row), flush=True)


if __name__ == "__main__":
    main()
