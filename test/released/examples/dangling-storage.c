struct timeouts { int connect_ms; };

int connect_timeout(const struct timeouts *given)
{
    if (!given) {
        given = &(struct timeouts){ 500 };
    }
    return given->connect_ms;
}
