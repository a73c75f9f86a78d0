"""What shows a result: the player, the scope, figures and tables."""
