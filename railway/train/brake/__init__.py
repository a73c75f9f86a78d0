"""The automatic air brake: the engineman's valve, the pipe, and each car's triple valve."""
