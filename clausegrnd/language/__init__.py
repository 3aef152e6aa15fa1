"""Reads a clause program, checks it, and rewrites it into a program whose grounding spells out the clauses."""
