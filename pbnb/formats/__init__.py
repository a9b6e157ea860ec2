"""Readers and writers. `files` is the way in: it tells the formats apart."""
