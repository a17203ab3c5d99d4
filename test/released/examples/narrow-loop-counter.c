void identity(unsigned char *table)
{
    for (unsigned char i = 0; i < 256; i++)
        table[i] = i;
}
