% An invented chain. The second reaction needs a complex of two genes, and one of them is off.
substrate(r1,a; r2,b).
product(r1,b; r2,c).
catalyst(r1,g1; r2,complex).
all_of(complex,g2; complex,g3).
given(a; g1; g2).
