street(a,b; b,c; c,d; d,a; a,c).
quiet(b).
