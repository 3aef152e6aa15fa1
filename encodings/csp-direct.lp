% Constraint satisfaction in the direct encoding: one clause forbids each tuple that a constraint does not allow.
%
% Facts       value(X,V)           V is in the domain of variable X
%             scope(C,(X,Y))       constraint C is on X and Y; likewise (X,Y,Z)
%             allowed(C,(V,W))     it allows these values; likewise (U,V,W)
%             For more variables, give scope(C,P,X) and allowed(C,R,P,V) by position P from 1, with any name R for a row.
% Constants   max                  1: violate the fewest constraints (Max-CSP)
% Atoms       is(X,V)              X has the value V
% Source      The thesis Error Detection in Pedigrees Using Satisfiability-Based Approaches, sections 4.3.1 and 4.4.1
% Try         clausegrnd solve csp-direct instances/ordered-pair.lp -n 0

#include <parts/csp>.

role(C,P,fixed) :- scope(C,P,_).
size(C,N) :- arity(C,N).

-is(X,V) : member(C,Tuple,X,V) :- restricts(C,Tuple), max = 0.
:~ is(X,V) : member(C,Tuple,X,V); restricts(C,Tuple), max = 1. [1,C,Tuple]
