1 { sits(G,T) : table(T) } 1 :- guest(G).
-sits(G,T) | -sits(H,T) :- foes(G,H), table(T).
-sits(G,T) | sits(H,T-1) : guest(H), H < G :- guest(G), table(T), T > 1.
