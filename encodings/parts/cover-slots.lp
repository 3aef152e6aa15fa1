% A row of slots that holds the chosen sets in strictly rising order, so that a cover has one arrangement.
%
%   reaches(I,S)   slot I holds S or a later set

#include <parts/cover>.

place(1..size).
next(S,T) :- set(S), T = #min { U : set(U), U > S }, set(T).

% Each element lies in the set of some slot, and those are the chosen sets.
slot(I,S) : place(I), covers(S,E) :- element(E).
-slot(I,S) | chosen(S) :- place(I), set(S).
-chosen(S) | slot(I,S) : place(I) :- set(S).

-slot(I,S) | reaches(I,S) :- place(I), set(S).
-reaches(I,T) | reaches(I,S) :- place(I), next(S,T).

% A slot holds at most one set, and the slot before it holds only earlier ones.
-slot(I,S) | -reaches(I,T) :- place(I), next(S,T).
-slot(I+1,S) | -reaches(I,S) :- place(I), place(I+1), set(S).
