      * What the transaction ACCTINQ reads, after LL, ZZ and its code.
       01  INQUIRY.
           05  ACCOUNT             PIC 9(10).
           05  MOST-ENTRIES        PIC 99.
