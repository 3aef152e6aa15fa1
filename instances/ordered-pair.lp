% For the csp encodings: x <= y, both from 1 to 3. It has six answers.
% The example is from the thesis Error Detection in Pedigrees Using Satisfiability-Based Approaches, section 4.3.
value((x;y),1..3).
scope(c,(x,y)).
allowed(c,(V,W)) :- value(x,V), value(y,W), V <= W.
