"""The search for integer solutions."""
