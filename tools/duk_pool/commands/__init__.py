"""One module a command: its flags, the calls that it makes, and how its result reads."""
