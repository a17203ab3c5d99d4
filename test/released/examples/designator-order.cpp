struct Options {
    int port;
    int backlog;
};

Options options{ .backlog = 16, .port = 9090 };
