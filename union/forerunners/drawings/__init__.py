"""The forerunners' plates. Every size and shape is assumed."""
