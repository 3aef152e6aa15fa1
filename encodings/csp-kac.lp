% Constraint satisfaction in the k-AC encoding: each choice of k values of a constraint needs support from the rest.
%
% Facts       value(X,V)           V is in the domain of variable X
%             scope(C,(X,Y))       constraint C is on X and Y; likewise (X,Y,Z)
%             allowed(C,(V,W))     it allows these values; likewise (U,V,W)
%             For more variables, give scope(C,P,X) and allowed(C,R,P,V) by position P from 1, with any name R for a row.
% Constants   max                  1: violate the fewest constraints (Max-CSP)
%             k                    from 0; a constraint on k or fewer variables gets conflict clauses
% Atoms       is(X,V)              X has the value V
%             support(C,Rest)      several variables have the values in the list Rest
% Source      The thesis Error Detection in Pedigrees Using Satisfiability-Based Approaches, section 5.1.2
% Try         clausegrnd solve csp-kac instances/ordered-pair.lp -c k=0 -n 0

#include <parts/csp>.
#const k = 2.

% Each position is either fixed or left to the support.
role(C,P,(fixed;rest)) :- scope(C,P,_).
size(C,k) :- arity(C,N), N >= k.
size(C,N) :- arity(C,N), N < k.

% One of the supports holds. A support of one value is that value's atom.
-is(X,V) : member(C,Fixed,X,V) | is(X,V) : single(C,Fixed,X,V) | support(C,Rest) : several(C,Fixed,Rest)
    :- restricts(C,Fixed), max = 0.
:~ is(X,V) : member(C,Fixed,X,V); not is(X,V) : single(C,Fixed,X,V); not support(C,Rest) : several(C,Fixed,Rest);
   restricts(C,Fixed), max = 1. [1,C]

-support(C,Rest) | is(X,V) :- several(C,_,Rest), member(C,Rest,X,V).
 support(C,Rest) | -is(X,V) : member(C,Rest,X,V) :- combined(C,Rest).
combined(C,Rest) :- several(C,_,Rest).
