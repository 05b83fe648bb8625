      * What it writes: one segment, and then one for each entry.
       01  STATEMENT.
           05  HOLDER              PIC X(20).
           05  BALANCE             PIC S9(11)V99 COMP-3.
           05  ENTRY-COUNT         PIC S9(4) COMP.
           05  ENTRIES OCCURS 0 TO 99 DEPENDING ON ENTRY-COUNT.
               10  PURPOSE         PIC X(12).
               10  AMOUNT          PIC S9(7)V99 COMP-3.
