% The n queens in the syntax of gringo 3, after rules (14) to (21) of Gebser et al.,
% Writing Declarative Specifications for Clauses. Try: clausegrnd upgrade instances/queens-gringo3.lp
#const n = 8.
coord(1..n). dir(0,-1). dir(-1,0). dir(-1,-1). dir(-1,1).
target(X,Y,R,C) :- coord(X;Y;X+R;Y+C), dir(R,C).  % all four are coordinates

attack(X+R,Y+C,R,C) | -queen(X,Y) :- target(X,Y,R,C).
attack(X+R,Y+C,R,C) | -attack(X,Y,R,C) :- target(X,Y,R,C;;X-R,Y-C,R,C).
-attack(X+R,Y+C,R,C) | queen(X,Y) | attack(X,Y,R,C) : coord(X-R) : coord(Y-C) :- target(X,Y,R,C).
-queen(X+R,Y+C) | -attack(X+R,Y+C,R,C) :- target(X,Y,R,C).
queen(X,1) | attack(X,1,0,-1) : target(X,2,0,-1) :- coord(X).
queen(1,Y) | attack(1,Y,-1,0) : target(2,Y,-1,0) :- coord(Y).

#hide.
#show queen/2.
