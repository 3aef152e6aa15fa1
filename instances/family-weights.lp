% With family.lp, for the encoding mendel-mpe: equally frequent alleles and an error rate of 0.05, in thousandths.
halving(693).
doubt(I,4554) :- typed(I,_,_).
