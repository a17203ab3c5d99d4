#include <cstring>
#include <string>

struct User { int id; std::string name; };

void copy(User &to, const User &from)
{
    std::memcpy(&to, &from, sizeof to);
}
