Minimize
 cost: 700 P1 + 900 P2 + 1400 P3
Subject To
 XA1: P1 + P3 = 1
 XA2: P1 + P3 = 1
 XA3: P2 + P3 = 1
 XA4: P2 + P3 = 1
Binaries
 P1 P2 P3
End
