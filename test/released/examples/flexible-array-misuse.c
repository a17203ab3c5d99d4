struct packet {
    unsigned length;
    char data[];
};

void copy(struct packet *to, const struct packet *from)
{
    *to = *from;
}
