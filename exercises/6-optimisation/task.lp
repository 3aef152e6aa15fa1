% Optimisation: the cheapest guards.
%
% Each street needs a guard at one end, and a guard at X costs its wage(X,W). Pay the least.

guard(X) | guard(Y) :- street(X,Y).
% Add the objective.
