"""Which jobs a study has, with their files and settings, their cost and their progress."""
