"""A table that a notebook shows well."""

from typing import Any

import pandas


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
