person(abe; bea; carl; dora).
allele(1..3).
parent((carl;dora),father,abe; (carl;dora),mother,bea).
typed(abe,1,1; bea,2,2; carl,1,1; dora,3,3).
