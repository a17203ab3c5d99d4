int one(int a[8]) { return sizeof a; } // cinit-lint-disable-line sizeof-array-param -- a reason
/* cinit-lint-disable-next-line */
int two(int a[8]) { return sizeof a; }
// cinit-lint-disable sizeof-array-param
int three(int a[8]) { return sizeof a; }
// cinit-lint-enable sizeof-array-param
int four(int a[8]) { return sizeof a; } // NOLINT
int unused; // cinit-lint-disable-line sizeof-array-param
