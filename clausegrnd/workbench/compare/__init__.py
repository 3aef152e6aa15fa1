"""Runs a grid of encodings, instances and solvers."""
