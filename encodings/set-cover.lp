% Weighted set cover: choose sets of least total cost that together hold every element.
%
% Facts       covers(S,E)   set S holds element E
%             cost(S,W)     set S costs W; without this fact it costs 1
%             element(E)    needed only for an element that no set may hold
% Atoms       chosen(S)     S is in the cover
% Try         clausegrnd solve set-cover instances/stations.lp -n 0

#defined covers/2.
#defined cost/2.

set(S) :- covers(S,_).
element(E) :- covers(_,E).

% Each element lies in a chosen set.
chosen(S) : covers(S,E) :- element(E).

#minimize { W,S : chosen(S), cost(S,W);
            1,S : chosen(S), set(S), not cost(S,_) }.
