int check(int length)
{
    int status;
    if (length < 4)
        status = -1;
    return status;
}
