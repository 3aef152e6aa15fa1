% Mendelian errors: change the fewest observed genotypes, so that each child has one allele from each parent.
%
% Facts       father(C,F), mother(C,M)   the known parents of C
%             typed(I,A,B)               I was observed with alleles A and B, in any order
%             allele(A), person(I)       needed only for those that no other fact names
% Atoms       genotype(I,A,B)            I truly has alleles A and B, with A <= B
% The cost is the number of errors, and --violated lists them.
% Source      The minimal support encoding of the thesis Error Detection in Pedigrees Using
%             Satisfiability-Based Approaches, section 5.1.1: O(m^4) clauses a child for m alleles
% Try         clausegrnd solve mendel-minimal-support instances/family.lp --violated

#defined father/2.
#defined mother/2.
#defined typed/3.

parent(C,P) :- father(C,P).
parent(C,P) :- mother(C,P).
person(C;P) :- parent(C,P).
person(I) :- typed(I,_,_).
allele(A;B) :- typed(_,A,B).

% Alleles X and Y, in either order, make the genotype (A,B).
pair(A,B) :- allele(A), allele(B), A <= B.
makes(A,B,A,B; B,A,A,B) :- pair(A,B).

% Parents with (A,B) and (C,D) can have a child with (E,F).
offspring(A,B,C,D,E,F) :- pair(A,B), pair(C,D), makes((A;B),(C;D),E,F).

% Each person has exactly one genotype.
genotype(I,A,B) : pair(A,B) :- person(I), allele(_).
-genotype(I,A,B) | -genotype(I,C,D) :- person(I), pair(A,B), pair(C,D), (A,B) < (C,D).

% The parents' genotypes need support: the child has one that they can give.
-genotype(P,A,B) | -genotype(M,C,D) | genotype(I,E,F) : offspring(A,B,C,D,E,F)
    :- father(I,P), mother(I,M), pair(A,B), pair(C,D).

% An unknown parent can give any allele.
lone(I,P) :- father(I,P), not mother(I,_).
lone(I,M) :- mother(I,M), not father(I,_).
-genotype(P,A,B) | genotype(I,E,F) : makes((A;B),_,E,F) :- lone(I,P), pair(A,B).

% An observation is a soft clause: to overrule it costs 1.
:~ typed(I,X,Y), makes(X,Y,A,B), not genotype(I,A,B). [1,I]
