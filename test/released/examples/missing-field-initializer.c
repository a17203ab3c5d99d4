struct pool {
    int min_threads;
    int max_threads;
};

const struct pool batch = { 2 };
