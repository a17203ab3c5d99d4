const int *weights = { 1, 2, 1 };
