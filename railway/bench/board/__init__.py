"""The breadboard: its parts, its circuit at work, its traces, formulas and drawing."""
