"""How an incident measured up to the policy."""
