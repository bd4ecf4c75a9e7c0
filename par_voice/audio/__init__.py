"""Sound in: files, and cutting sound into transmissions."""
