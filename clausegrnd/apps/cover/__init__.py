"""Minimum set covers."""
