/* Follows every run, so that only assertions can fail. */
never assertions { do :: true od }
