char *default_shell = "/bin/sh";
