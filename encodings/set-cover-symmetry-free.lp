% All set covers of a given size, each once: a row of slots holds the chosen sets in rising order.
%
% Find the size of a minimum cover first, with set-cover-nvalue for one.
%
% Facts       those of set-cover, but not needs/2; costs play no part
% Constants   size        the number of sets in a cover
% Atoms       slot(I,S)   slot I holds set S
% Try         clausegrnd solve set-cover-symmetry-free instances/stations.lp -c size=2 -n 0

#include <parts/cover-slots>.

slot(I,S) : set(S) :- place(I).
