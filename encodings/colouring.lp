% Graph colouring: give each node one of n colours, so that no edge joins equal colours.
%
% Facts       edge(X,Y)   an edge, in either direction
%             node(X)     needed only for a node without edges
% Constants   n           the number of colours
% Atoms       hc(X,C)     node X has colour C
% Source      Gebser et al., Writing Declarative Specifications for Clauses, rules (10) to (13)
% Try         clausegrnd solve colouring instances/triangle.lp -c n=3 -n 0

#const n = 3.
#defined edge/2.

color(1..n).
node(X;Y) :- edge(X,Y).

% Each node has a colour. It may have several: any one of them will do, so no clause forbids that.
hc(X,C) : color(C) :- node(X).

% The ends of an edge share no colour.
-hc(X,C) | -hc(Y,C) :- edge(X,Y), color(C).
