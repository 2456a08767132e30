NAME          week    
ROWS
 N  OBJROW
 E  AC101
 E  AC102
 E  AC103
COLUMNS
    P1        OBJROW    1250.5         AC101     1.          
    P1        AC102     1.          
    P2        OBJROW    700.           AC103     1.          
    P3        OBJROW    1800.          AC101     1.          
    P3        AC102     1.             AC103     1.          
RHS
    RHS       OBJROW     -100.         AC101     1.          
    RHS       AC102     1.             AC103     1.          
BOUNDS
 BV BOUND     P1        1.          
 BV BOUND     P2        1.          
 BV BOUND     P3        1.          
ENDATA
