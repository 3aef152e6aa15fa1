% An invented family, for the encoding mendel-minimal-support. It has one error: Eve cannot have allele 3 twice.
father(carl,abe).  mother(carl,bea).
father(eve,carl).  mother(eve,dora).
father(finn,carl). mother(finn,dora).
typed(abe,1,1). typed(bea,1,2). typed(dora,2,2).
typed(eve,3,3). typed(finn,1,2).
