"""Reads ground statements of the commonest shapes as whole arrays, so that a million of them need no tree each.

They are facts, clauses, choices with or without bounds, weak constraints and shown terms, made of integers, names,
strings and compounds of those. Any other statement, and any that is malformed, is left to the parser. The tests hold
both to clingo's reading.
"""
