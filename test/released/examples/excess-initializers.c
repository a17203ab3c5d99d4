const int primes[3] = { 2, 3, 5, 7 };
