"""The catalogue as pandas tables, for notebooks."""

from typing import Any

import pandas

from railway.core.errors import InputError, quoted
from trainstop.scenario import catalogue


class Table(pandas.DataFrame):
    """A DataFrame that a notebook shows with its sentences whole, and set from the left."""

    @property
    def _constructor(self) -> Any:
        return Table

    def _repr_html_(self) -> str:
        with pandas.option_context("display.max_colwidth", None):
            page = self.to_html(index=not _is_numbered(self), border=0, max_rows=200, na_rep="")
        return (
            str(page)
            .replace("<td>&lt;NA&gt;</td>", "<td></td>")
            .replace("<td>", '<td style="text-align: left">')
            .replace("<th>", '<th style="text-align: left">')
        )


def _is_numbered(table: pandas.DataFrame) -> bool:
    return bool(table.index.names == [None] and pandas.api.types.is_integer_dtype(table.index))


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
    if not (rows := catalogue.claim_rows(package, *map(str, sections))) and sections:
        raise InputError(f"no claim cites {quoted(sections[0])}. Give a section's title, or none.")
    return Table(rows)
