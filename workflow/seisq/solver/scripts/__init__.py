"""Runs a user's OpenSees script, takes its model, and proves that the model was kept."""
