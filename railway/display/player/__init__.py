"""The player: a plate, its captions and a timeline, scrubbed in the browser."""
