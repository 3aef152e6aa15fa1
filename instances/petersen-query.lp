% For petersen.lp: a path between neighbours that makes a detour, and three nodes to connect.
ends(outer(0),outer(1)).
via(detour,inner(2)).
terminal(outer(0); outer(2); inner(4)).
