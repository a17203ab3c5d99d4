enum class Month { January = 1, February, March };

Month first()
{
    return Month{};
}
