% A pedigree: who was mistyped?
%
% has(I,S,A): person I has allele A from the parent on side S. parent(I,S,P): that parent is P.
% typed(I,A,B): the laboratory found alleles A and B. wrong(I): it erred.

side(father; mother).
1 { has(I,S,A) : allele(A) } 1 :- person(I), side(S).

% Unless the typing is wrong, the person has both its alleles, and no other.
wrong(I) | has(I,father,X) | has(I,mother,X) :- typed(I,A,B), X = (A;B).
wrong(I) | has(I,S,A) | has(I,S,B) :- typed(I,A,B), side(S).

% Add Mendel's law: an allele from a parent is one of that parent's two. Then ask for the fewest errors.

#show wrong/1.
