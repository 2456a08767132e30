* Problem:    m
* Class:      MIP
* Rows:       4
* Columns:    3 (3 integer, 3 binary)
* Non-zeros:  9
* Format:     Fixed MPS
*
NAME          m
ROWS
 N  cost
 E  AC101
 E  AC102
 E  AC103
COLUMNS
    M0000001  'MARKER'                 'INTORG'
    P1        cost            1250.5   AC101                1
    P1        AC102                1
    P2        cost               700   AC103                1
    P3        cost              1800   AC101                1
    P3        AC102                1   AC103                1
    M0000002  'MARKER'                 'INTEND'
RHS
    RHS1      AC101                1   AC102                1
    RHS1      AC103                1
BOUNDS
 UP BND1      P1                   1
 UP BND1      P2                   1
 UP BND1      P3                   1
ENDATA
