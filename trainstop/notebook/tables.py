"""The catalogue as pandas tables, for notebooks."""

import pandas

from railway.core.errors import InputError, quoted
from railway.display.table import Table
from trainstop.scenario import catalogue
from trainstop.studies.claims import claim_rows


def scenarios() -> pandas.DataFrame:
    """The bundled scenarios: name, system and title."""
    return Table(catalogue.scenario_rows())


def parameters(package: str | None = None) -> pandas.DataFrame:
    """Each number of "railway" or of a system, with its basis, source and plausible range."""
    return Table(catalogue.parameter_rows(package))


def claims(package: str | None = None, *sections: str) -> pandas.DataFrame:
    """Run a system's claims, or those of all: each statement, verdict and evidence.

    With `sections`, only those whose citation holds one of these titles are run.
    """
    if not (rows := claim_rows(package, *map(str, sections))) and sections:
        raise InputError(f"no claim cites {quoted(sections[0])}. Give a section's title, or none.")
    return Table(rows)
