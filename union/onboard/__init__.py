"""What rides on the locomotive: receivers, relay, circuit, governors and air."""
