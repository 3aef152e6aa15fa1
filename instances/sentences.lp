% For the encoding propositional: not p or not q, and r exactly if p or q. It has three answers.
sentence(or(neg(p),neg(q))).
sentence(iff(r,or(p,q))).
