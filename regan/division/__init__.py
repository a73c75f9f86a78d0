"""The Illinois division, synthesised from the article's figures.

`python -m regan.division` writes its two scenario files, one for each track.
"""
