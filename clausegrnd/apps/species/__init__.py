"""Restriction enzymes that tell species apart on a gel."""
