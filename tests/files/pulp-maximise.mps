*SENSE:Maximize
NAME          week
ROWS
 N  OBJ
 E  AC101
 E  AC102
 E  AC103
COLUMNS
    MARK      'MARKER'                 'INTORG'
    P1        AC101      1.000000000000e+00
    P1        AC102      1.000000000000e+00
    P1        OBJ        1.250500000000e+03
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    P2        AC103      1.000000000000e+00
    P2        OBJ        7.000000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    P3        AC101      1.000000000000e+00
    P3        AC102      1.000000000000e+00
    P3        AC103      1.000000000000e+00
    P3        OBJ        1.800000000000e+03
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       AC101      1.000000000000e+00
    RHS       AC102      1.000000000000e+00
    RHS       AC103      1.000000000000e+00
BOUNDS
 BV BND       P1      
 BV BND       P2      
 BV BND       P3      
ENDATA
