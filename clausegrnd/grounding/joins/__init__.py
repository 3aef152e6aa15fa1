"""Grounds rules as joins of NumPy columns, many times faster than gringo finds instances one by one.

An operation is reported as undefined, or as an overflow, only if it fails for values that no other literal of its
body rules out. So the messages do not depend on the order in which the literals are joined.
"""
