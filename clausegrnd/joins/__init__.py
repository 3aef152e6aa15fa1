"""Grounds large plain rules as joins of NumPy tables, many times faster than clingo finds instances one by one.

It knows the easy cases only. At anything else, such as an undefined operation, it raises Declined, and clingo grounds
the whole program and gives the messages.
"""
