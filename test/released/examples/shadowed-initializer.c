static int rate;

int set_up(int hertz)
{
    int rate = hertz / 1000;
    return rate > 0;
}

int ticks(int ms)
{
    return ms * rate;
}
