% Set cover in the NValue model: each element picks a set that holds it, and the sets that are picked cost.
%
% Facts       those of set-cover, but not needs/2
% Atoms       picks(E,S)   element E relies on set S
%             chosen(S)    S is in the cover
% Try         clausegrnd solve set-cover-nvalue instances/stations.lp -n 0

#include <parts/cover>.

% Each element picks exactly one set. Which one is a symmetry, and #show hides it.
1 { picks(E,S) : covers(S,E) } 1 :- element(E).
-picks(E,S) | chosen(S) :- covers(S,E).

#minimize { W,S : chosen(S), weight(S,W) }.
