% Constraint satisfaction in the support encoding: each variable of a constraint supports the others' values.
%
% Facts       value(X,V)           V is in the domain of variable X
%             scope(C,(X,Y))       constraint C is on X and Y; likewise (X,Y,Z)
%             allowed(C,(V,W))     it allows these values; likewise (U,V,W)
%             For more variables, give scope(C,P,X) and allowed(C,R,P,V) by position P from 1, with any name R for a row.
% Constants   max                  1: violate the fewest constraints (Max-CSP)
% Atoms       is(X,V)              X has the value V
%             forward(C)           for Max-CSP: which direction of a violated binary constraint pays for it
% Source      The thesis Error Detection in Pedigrees Using Satisfiability-Based Approaches, sections 4.3.2 and 4.4.3
% Try         clausegrnd solve csp-support instances/ordered-pair.lp -c max=1

#include <parts/csp>.

role(C,P,(fixed;rest)) :- scope(C,P,_).
size(C,N-1) :- arity(C,N).

-is(X,V) : member(C,Fixed,X,V) | is(X,V) : single(C,Fixed,X,V) :- restricts(C,Fixed), max = 0.

% A violated constraint breaks one clause in each direction, and must cost just 1.
:~ is(X,V), not is(Y,W) : single(C,(1,V,end),Y,W); not forward(C),
   restricts(C,(1,V,end)), scope(C,1,X), arity(C,2), max = 1. [1,C,1,V]
:~ is(X,V), not is(Y,W) : single(C,(2,V,end),Y,W); forward(C),
   restricts(C,(2,V,end)), scope(C,2,X), arity(C,2), max = 1. [1,C,2,V]
#show -forward/1.

% The thesis has binary constraints only. For others, all of a constraint's clauses share one tuple.
:~ is(X,V) : member(C,Fixed,X,V); not is(X,V) : single(C,Fixed,X,V); restricts(C,Fixed), not arity(C,2), max = 1. [1,C]
