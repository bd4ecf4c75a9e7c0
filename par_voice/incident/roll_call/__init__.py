"""The roll call: who is asked, what an answer comes to, and when a PAR is due."""
