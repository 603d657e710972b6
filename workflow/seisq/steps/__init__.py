"""One module for each rule of the q loop, with its ``Settings`` and its ``run``."""
