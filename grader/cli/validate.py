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
    assignments: Annotated[
        list[Path] | None, typer.Argument(metavar="ASSIGNMENT...", help="One or more YAML files.")
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Print the JSON Schema of assignment files instead.")
    ] = False,
) -> None:
    """Solve every problem two ways and run its examples. Exits with 0 if all is sound, 2 if not."""
    if schema:
        from grader.assignment.schema import json_schema

        typer.echo(json.dumps(json_schema(), indent=1))
        return
    if not assignments:
        raise GraderError("give the assignment file to validate, or --schema")
    verdicts = [_is_sound(path) for path in assignments]
    raise typer.Exit(0 if all(verdicts) else 2)


def _is_sound(path: Path) -> bool:
    from grader.validation.findings import findings

    try:
        loaded = grader.load_assignment(path)
    except grader.AssignmentError as error:
        typer.echo(f"error: {error}", err=True)
        return False
    found = findings(loaded)
    for finding in found:
        typer.echo(f"{'error' if finding.is_error else 'warning'}: {finding.message}", err=finding.is_error)
    if any(finding.is_error for finding in found):
        return False
    parts = sum(map(len, loaded.layout.values()))
    typer.echo(
        f"{path} is sound: {counted(len(loaded.layout), 'problem')}, {counted(parts, 'part')}, "
        f"{counted(len(found), 'warning')}."
    )
    return True
