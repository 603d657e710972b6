"""The brace model, driven through cyclic tests of real braces."""
