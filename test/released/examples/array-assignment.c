struct task {
    char name[16];
};

void make_idle(struct task *task)
{
    task->name = "idle";
}
