#include <cstring>
#include <string>

struct User { int id; std::string name; };

void reset(User &user)
{
    std::memset(&user, 0, sizeof user);
}
