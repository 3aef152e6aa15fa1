% Invented sites for fire stations and the districts that each reaches, for the encoding set-cover.
% The cheapest cover costs 7.
cost(north,3).   covers(north,(1;2;3)).
cost(south,4).   covers(south,(4;5;6)).
cost(centre,5).  covers(centre,(2;3;4;5)).
cost(harbour,2). covers(harbour,(1;6)).
cost(hill,2).    covers(hill,(3;4)).
