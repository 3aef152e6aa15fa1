% The files beside this one were written from it in format version 1. They must always decode: never regenerate them.
name("Zoë \"Z\"").
a | b | c(X) : name(X).
-a | -b.
#minimize { 4@2,x : c(X); 3@1,y : a; 5@1,z : b; 7@1,k : name(_) }.
:~ a, not b. [-1@0]
#show a/0.
#show greet(X) : name(X), not b.
