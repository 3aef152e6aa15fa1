% The genotypes 110, 120 and 212, for the encoding haplotype. Three haplotypes explain them.
% The example is from Gebser et al., Writing Declarative Specifications for Clauses, section 4.
gene(1..3).
position(1..3).
symb(1,1,1). symb(1,2,1). symb(1,3,0).
symb(2,1,1). symb(2,2,2). symb(2,3,0).
symb(3,1,2). symb(3,2,1). symb(3,3,2).
