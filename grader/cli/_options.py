"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

AssignmentFile = Annotated[Path, typer.Argument(metavar="ASSIGNMENT", help="The assignment's YAML file.")]
Out = Annotated[Path, typer.Option(help="The folder to write into.")]
Student = Annotated[
    str | None, typer.Option(metavar="ID", help="Whose variant, where numbers are drawn for each student.")
]
Templates = Annotated[
    Path | None, typer.Option(help="A folder of page templates that replace the built-in ones.")
]
