struct limits {
    int read_timeout;
    int write_timeout;
};

const struct limits defaults = { .read_timeout = 30, .read_timeout = 60 };
