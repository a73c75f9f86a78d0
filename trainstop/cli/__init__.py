"""The `trainstop` command."""

from trainstop.cli.commands import app, main

__all__ = ["app", "main"]
