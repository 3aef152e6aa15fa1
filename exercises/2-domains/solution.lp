guard(X) | guard(Y) :- street(X,Y).
-guard(X) :- quiet(X).
