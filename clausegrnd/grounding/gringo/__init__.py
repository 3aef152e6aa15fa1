"""Has clingo's grounder evaluate rules, in a worker. It gets facts and rules as text, and gives back facts.

It takes recursion and the calls of scripts, and small rules where there are many of them.
"""
