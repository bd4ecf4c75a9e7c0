"""The files that people type or save: rosters, policies and transcripts."""
