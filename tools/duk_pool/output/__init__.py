"""What the commands write and read back: headers, pool configs and reports."""
