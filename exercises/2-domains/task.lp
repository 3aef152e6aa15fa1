% Domains and variables: guards on a street map.
%
% Each street(X,Y) needs a guard at one of its ends: guard(X) or guard(Y). No guard stands at a quiet(X) corner.

% Write one rule for each sentence.
