"""`hazard-lab app`, which is also what `hazard-lab` alone does."""

import argparse

from lifetimes_core.resources import APP_FOLDER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Streamlit's environment settings apply, such as STREAMLIT_SERVER_PORT=8600 or, to let "
        "other machines in, STREAMLIT_SERVER_ADDRESS=0.0.0.0."
    )


def run(arguments: argparse.Namespace) -> None:
    from streamlit.web import cli

    # Streamlit's own command reads the settings beside the script, and then the environment.
    cli.main(["run", str(APP_FOLDER / "app.py")], prog_name="streamlit")
