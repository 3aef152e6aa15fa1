guest(1..5).
table(1..3).
foes(1,3; 2,4).
