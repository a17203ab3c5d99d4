int accepted(int a[8]) { return sizeof a; }
