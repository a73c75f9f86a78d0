"""The train stops that came before continuous control ("Development"), each on a short track."""
