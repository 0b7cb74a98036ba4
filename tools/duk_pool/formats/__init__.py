"""The files that the tool reads and writes: logs, pool configs, headers, option files and C text."""
