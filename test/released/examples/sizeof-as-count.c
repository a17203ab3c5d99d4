static int hits[16];

void reset(void)
{
    for (unsigned i = 0; i < sizeof hits; i++)
        hits[i] = 0;
}
