side(father; mother).
1 { has(I,S,A) : allele(A) } 1 :- person(I), side(S).

% Unless the typing is wrong, the person has both its alleles, and no other.
wrong(I) | has(I,father,X) | has(I,mother,X) :- typed(I,A,B), X = (A;B).
wrong(I) | has(I,S,A) | has(I,S,B) :- typed(I,A,B), side(S).

-has(I,S,A) | has(P,father,A) | has(P,mother,A) :- parent(I,S,P), allele(A).
:~ wrong(I). [1,I]

#show wrong/1.
