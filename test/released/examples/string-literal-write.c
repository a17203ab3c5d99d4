int port_name(int index)
{
    char *name = "ttyS0";
    name[4] = (char)('0' + index);
    return name[4];
}
