int is_free(int slot)
{
    int owner[100] = { -1 };

    return owner[slot] == -1;
}
