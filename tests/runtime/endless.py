"""Programs that would run for years."""

RUNAWAY = "d(0). d(X+1) :- d(X)."
PIGEONS = """
pigeon(1..25). hole(1..24).
in(P,H) : hole(H) | out(P) :- pigeon(P).
-in(P,H) | -in(Q,H) :- pigeon(P), pigeon(Q), P < Q, hole(H).
"""
HARD = PIGEONS + "-out(1..25)."
HARD_OPTIMUM = PIGEONS + "#minimize { 1,P : out(P) }."
