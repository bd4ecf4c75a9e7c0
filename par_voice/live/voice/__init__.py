"""The assistant's own voice: what it says, when, and not hearing itself."""
