"""Reads a large upload in a process of its own.

Parsers hold the interpreter's lock for seconds, which would stall every other user. A process
can also be given a deadline, and hands all its memory back.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import spulviz
from spulviz.errors import FileError
from spulviz.formats.columns import Columns
from spulviz.model import Model

MOST_SECONDS = 180

_READER = """
import os, pickle, sys
answer = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)  # whatever a library prints must not end up in the answer
if hasattr(os, "nice"):
    os.nice(10)
from spulviz.errors import SpulvizError
from spulviz.formats import read_bytes
try:
    result = read_bytes(*pickle.load(sys.stdin.buffer))
except SpulvizError as error:
    result = error
pickle.dump(result, answer)
answer.close()
"""


def read_apart(data: bytes, name: str, columns: Columns | None) -> Model:
    home = str(Path(spulviz.__file__).parents[1])
    paths = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _READER],
            input=pickle.dumps((data, name, columns)),
            capture_output=True,
            timeout=MOST_SECONDS,
            env=os.environ | {"PYTHONPATH": paths},
            check=True,
        )
    except subprocess.TimeoutExpired:
        raise FileError(f"{name} could not be read within {MOST_SECONDS} seconds.") from None
    except subprocess.CalledProcessError:
        raise FileError(f"The reader stopped on {name}; it may need too much memory.") from None
    result: Model | Exception = pickle.loads(done.stdout)
    if isinstance(result, Exception):
        raise result
    return result
