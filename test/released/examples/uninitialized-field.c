struct ring { int head, tail; };

static void ring_init(struct ring *ring) { ring->head = 0; }

int used(void)
{
    struct ring ring;
    ring_init(&ring);
    return ring.head - ring.tail;
}
