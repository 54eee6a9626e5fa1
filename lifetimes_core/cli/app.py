"""`hazard-lab app`, which is also what `hazard-lab` alone does."""

import argparse
import sys

from lifetimes_core.resources import APP_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Streamlit's environment settings apply, such as STREAMLIT_SERVER_PORT=8600 or, to let "
        "other machines in, STREAMLIT_SERVER_ADDRESS=0.0.0.0."
    )


def run(arguments: argparse.Namespace) -> None:
    sys.path.insert(0, str(APP_FOLDER))
    from pages.widgets.workers.pool import the_pool

    # The workers load while the server does, and are ready for the first visitor.
    the_pool()
    from streamlit.web import cli

    # Streamlit's own command reads the settings beside the script, and then the environment.
    cli.main(["run", str(APP_FOLDER / "app.py")], prog_name="streamlit")
