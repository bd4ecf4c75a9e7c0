"""Who is speaking, to whom, and about whom."""
