"""From allocation logs to a table: read, replay on the real allocator, fit."""
