"""`hazard-lab simulate`: compare estimators by Monte Carlo, on this machine or on a cluster."""

import argparse
import codecs
import multiprocessing
import os
import re
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

from tqdm import tqdm

from lifetimes_core.cli.console import note, save
from lifetimes_core.cores import allowed_workers, usable_cores
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.export.study_tables import rank_table
from lifetimes_core.export.tables import to_csv
from lifetimes_core.studies.accuracy import CellResult
from lifetimes_core.studies.cost import estimate_seconds
from lifetimes_core.studies.design import Design
from lifetimes_core.studies.fields import OPTIONS, from_fields
from lifetimes_core.studies.presets import PRESETS
from lifetimes_core.studies.running import run_cells
from lifetimes_core.studies.study import Study

# A shorter study is over before more processes have started.
_SECONDS_WORTH_SHARING = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s MODEL NAME=VALUE ... --n SIZES [options]"
    parser.epilog = "Example: hazard-lab simulate gkme alpha=0.5,2 lam=1 --n 20,50 --output s.csv"
    parser.add_argument(
        "words",
        nargs="*",
        metavar="MODEL NAME=VALUE",
        help="A model and its true values. Lists such as alpha=0.5,2 give every combination.",
    )
    add = parser.add_argument_group("design").add_argument
    add("--preset", choices=list(PRESETS), help="A paper's whole design. Other options change it.")
    add("--n", metavar="SIZES", help="Sample sizes, such as 20,50,100.")
    add("--methods", metavar="NAMES", help=f"From {', '.join(METHODS)}. Default: the first eight.")
    add("--replications", metavar="N", help="Samples of each size. Default: 1000.")
    add("--seed", metavar="N", help="Default: 0.")
    add("--censoring", metavar="SHARE", help="The share still running at the end, such as 0.3.")
    add("--ratio", metavar="VALUES", help="Study a geometric process with these true ratios.")
    where = parser.add_argument_group("running").add_mutually_exclusive_group().add_argument
    where("--workers", type=int, metavar="N", help="Processes. Default: a core each, if it helps.")
    where("--scheduler", metavar="ADDRESS", help="A Dask scheduler, such as tcp://localhost:8786.")
    add = parser.add_argument_group("output").add_argument
    add("--output", type=Path, metavar="OUT.csv", help="Save the table. Default: print it.")
    add("--ranks", type=Path, metavar="OUT.csv", help="Save the partial and overall ranks.")


def run(arguments: argparse.Namespace) -> None:
    design = _design(arguments)
    for path in filter(None, [arguments.output, arguments.ranks]):
        # Found out now, not after an hour's work.
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise DataError(f"{path} cannot be written. Name a file in a folder that exists.")
    note(f"{design.model.title}: {design.describe()}")
    results: list[CellResult] = []
    try:
        with (
            _executor(arguments, design) as executor,
            tqdm(total=design.n_fits, unit=" fits", disable=None, leave=False) as bar,
            closing(run_cells(design, executor, lambda done, _: bar.update(done - bar.n))) as cells,
        ):
            for result in cells:
                results.append(result)
    except BrokenExecutor:
        raise DataError("A worker process ended abruptly, perhaps for lack of memory.") from None
    finally:
        # After Ctrl-C too, what was finished is kept.
        if results:
            _report(Study(design, tuple(results)), arguments)


def _design(arguments: argparse.Namespace) -> Design:
    fields = dict(PRESETS[arguments.preset].fields) if arguments.preset else {}
    for word in arguments.words:
        # A typed formula has an equals sign too.
        value = re.fullmatch(r"(\w+)=([^=(]*)", word)
        if not value and "model" in fields:
            raise DataError(f"Write a true value like lam=0.5 or lam=0.5,2, not {word!r}.")
        fields.update({value[1]: value[2]} if value else {"model": get_model(word).name})
    if "model" not in fields:
        raise DataError("Name a model and its true values, or a --preset.")
    options = {name: getattr(arguments, name) for name in OPTIONS}
    return from_fields(fields | {name: text for name, text in options.items() if text is not None})


@contextmanager
def _executor(arguments: argparse.Namespace, design: Design) -> Iterator[Executor | None]:
    if arguments.scheduler:
        with _cluster(arguments.scheduler) as executor:
            yield executor
        return
    workers = arguments.workers
    if workers is None:
        is_long = estimate_seconds(design, _SECONDS_WORTH_SHARING) > _SECONDS_WORTH_SHARING
        workers = usable_cores() if is_long else 1
    if workers < 1:
        raise DataError(f"--workers must be at least 1, not {workers}.")
    if workers > (allowed := allowed_workers(workers)):
        note(f"This system allows {allowed} workers, so that many are used.")
        workers = allowed
    if workers == 1:
        yield None
        return
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _ignore_ctrl_c) as pool:
        yield pool


def _ignore_ctrl_c() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise DataError('--scheduler needs Dask: pip install "hazard-lab[dask]".') from None
    try:
        client = Client(address)
    except (OSError, ValueError) as error:
        raise DataError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        if not client.nthreads():
            note("The scheduler has no workers yet. Waiting for one.")
        yield client.get_executor()


def _report(study: Study, arguments: argparse.Namespace) -> None:
    table = to_csv(study.table)
    if arguments.output:
        save(arguments.output, table)
    else:
        sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8))
    if arguments.ranks:
        save(arguments.ranks, to_csv(rank_table(study)))
    for line in (study.conclusion(), *study.notes):
        note(line)
