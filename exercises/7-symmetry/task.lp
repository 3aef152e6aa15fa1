% Symmetry breaking: tables without names.
%
% Guests 1, 2, 3 and so on sit at tables, and foes sit apart. Swapping two tables changes nothing, so keep just one
% of those answers: guest G may sit at a table T > 1 only if an earlier guest sits at table T-1.

1 { sits(G,T) : table(T) } 1 :- guest(G).
-sits(G,T) | -sits(H,T) :- foes(G,H), table(T).
% Add the rule.
