% Two paths from a to e that share no other node, in an invented graph with a dead end.
edge(a,b; b,e; a,c; c,d; d,e; b,c; d,f).

path(short,a,e,2).
path(long,a,e).
-node_in(short,X) | -node_in(long,X) :- node(X), X != a, X != e.
