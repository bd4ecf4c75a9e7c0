"""Reads requests for a PAR and the answers, with every reason to doubt one."""
