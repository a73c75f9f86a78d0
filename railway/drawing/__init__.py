"""Drawings as SVG whose parts are bound to recorded channels. They hold no logic of their own."""
