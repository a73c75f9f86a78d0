"""The machines out of the train. Each holds the same mechanism that a run builds."""
