"""What the systems `python` and `tcl` share."""
