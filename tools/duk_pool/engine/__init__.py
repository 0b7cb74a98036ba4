"""From scripts to a proved size: configure Duktape, build it for a target, run it."""
