"""Netlists, their steady and transient solutions, and relays that move on a clock."""
