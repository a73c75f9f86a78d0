"""What rides on the locomotive: shoes, circuit, speed controller, valve and buttons."""
