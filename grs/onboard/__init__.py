"""What rides on the locomotive: the receiver, the circuit, the valves and the levers."""
