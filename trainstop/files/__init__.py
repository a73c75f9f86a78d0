"""Users' files as bytes and text, and how large they may be."""
