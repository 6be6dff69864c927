"""grader validate"""

import json
from pathlib import Path
from typing import Annotated

import typer

import grader
from grader.files.errors import GraderError
from grader.reports.wording import counted


def register(app: typer.Typer) -> None:
    app.command()(validate)


def validate(
    assignment: Annotated[
        Path | None, typer.Argument(metavar="ASSIGNMENT", help="The assignment's YAML file.")
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Print the JSON Schema of assignment files instead.")
    ] = False,
) -> None:
    """Solve every problem two ways and run its examples. Exits with 0 if it is sound, 2 if not."""
    if schema:
        from grader.assignment.schema import json_schema

        typer.echo(json.dumps(json_schema(), indent=1))
        return
    if assignment is None:
        raise GraderError("give the assignment file to validate, or --schema")
    from grader.validation.findings import findings

    loaded = grader.load_assignment(assignment)
    found = findings(loaded)
    for finding in found:
        typer.echo(f"{'error' if finding.is_error else 'warning'}: {finding.message}", err=finding.is_error)
    if any(finding.is_error for finding in found):
        raise typer.Exit(2)
    parts = sum(map(len, loaded.layout.values()))
    typer.echo(
        f"{assignment} is sound: {counted(len(loaded.layout), 'problem')}, {counted(parts, 'part')}, "
        f"{counted(len(found), 'warning')}."
    )
