street(a,b; b,c; c,d; d,a; a,c).
wage(a,3; b,2; c,5; d,2).
