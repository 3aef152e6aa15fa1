2 { take(I) : item(I,_) }.
:- #sum { W,I : take(I), item(I,W) } > C, capacity(C).
