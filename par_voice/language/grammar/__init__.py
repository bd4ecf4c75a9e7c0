"""The phrases, and cutting a transmission into chunks by them."""
