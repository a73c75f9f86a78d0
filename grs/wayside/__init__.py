"""What lies by the track: the inductors, and the signals that close them."""
