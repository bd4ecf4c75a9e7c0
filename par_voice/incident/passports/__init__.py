"""Who is at the incident, where, and in which crew."""
