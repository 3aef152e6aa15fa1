at(E,S) : slot(S) :- exam(E).
-at(E,S) | -at(F,S) :- clash(E,F), slot(S).
