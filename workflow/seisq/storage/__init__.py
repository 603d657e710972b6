"""Tables, stored runs, fingerprints and atomic files."""
