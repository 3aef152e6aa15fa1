"""The applications' commands."""
