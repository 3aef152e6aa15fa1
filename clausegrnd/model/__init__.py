"""The ground problem, and what a model of it means."""
