"""The single track between two sidings (Plate 15), and a search of all that two trains can do."""
