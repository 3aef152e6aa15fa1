% Set cover in the count-based model: a row of slots holds the chosen sets in rising order, and the last may be empty.
%
% Facts       those of set-cover, but not needs/2
% Constants   size        the number of slots: at least the size of an optimal cover, as a greedy one gives
% Atoms       slot(I,S)   slot I holds set S
%             empty(I)    slot I holds none
% Try         clausegrnd solve set-cover-count instances/stations.lp -c size=3 -n 0

#include <parts/cover-slots>.

empty(I) | slot(I,S) : set(S) :- place(I).
-empty(I) | -slot(I,S) :- place(I), set(S).
-empty(I) | empty(I+1) :- place(I), place(I+1).

% With equal costs, this counts the slots that are not empty.
#minimize { W,I : slot(I,S), place(I), weight(S,W) }.
