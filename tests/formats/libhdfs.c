/* libhdfs over the local files under $HDFS_ROOT. As in HDFS, a file dies with its connection,
   and a rename does not replace. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct { int open; } Connection;
typedef struct {
    int kind; char *name; time_t modified; int64_t size; short replication; int64_t block;
    char *owner, *group; short permissions; time_t accessed;
} Info;

static char *joined(const char *a, const char *b, const char *c) {
    char *all;
    return asprintf(&all, "%s%s%s", a, b, c) < 0 ? NULL : all;
}
static char *local(const char *path) { return joined(getenv("HDFS_ROOT"), path, ""); }
static int descriptor(Connection *c, void *file) { return c->open ? (int)(intptr_t)file : -1; }
static int unlinked(const char *path, const struct stat *s, int kind, struct FTW *walk) {
    return remove(path);
}
static int described(const char *path, Info *info) {
    struct stat s;
    if (stat(local(path), &s)) return -1;
    char *name = joined("hdfs://node:8020", path, "");
    *info = (Info){S_ISDIR(s.st_mode) ? 'D' : 'F', name, s.st_mtime, s.st_size, 1, 1, "", ""};
    return 0;
}

void *hdfsNewBuilder(void) { return calloc(1, sizeof(Connection)); }
void *hdfsBuilderConnect(Connection *c) { c->open = 1; return c; }
int hdfsDisconnect(Connection *c) { c->open = 0; return 0; }
#define IGNORED(name) int64_t name() { return 0; }
IGNORED(hdfsBuilderSetNameNode) IGNORED(hdfsBuilderSetNameNodePort) IGNORED(hdfsBuilderSetUserName)
IGNORED(hdfsBuilderSetKerbTicketCachePath) IGNORED(hdfsBuilderSetForceNewInstance)
IGNORED(hdfsBuilderConfSetStr) IGNORED(hdfsFreeFileInfo) IGNORED(hdfsGetCapacity)
IGNORED(hdfsGetUsed) IGNORED(hdfsChown) IGNORED(hdfsChmod) IGNORED(hdfsFlush)

char *hdfsGetWorkingDirectory(Connection *c, char *to, size_t room) {
    return strncpy(to, "hdfs://node:8020/user/me", room);
}
int hdfsExists(Connection *c, const char *path) { return access(local(path), F_OK); }
int hdfsDelete(Connection *c, const char *path, int recursive) {
    return nftw(local(path), unlinked, 16, FTW_DEPTH | FTW_PHYS);
}
int hdfsRename(Connection *c, const char *old, const char *new) {
    if (!hdfsExists(c, new)) { errno = EEXIST; return -1; }
    return rename(local(old), local(new));
}
int hdfsCreateDirectory(Connection *c, const char *path) {
    char *whole = joined(local(path), "/", "");
    for (char *slash = whole; (slash = strchr(slash + 1, '/'));) {
        *slash = 0;
        mkdir(whole, 0700);
        *slash = '/';
    }
    return hdfsExists(c, path);
}
Info *hdfsGetPathInfo(Connection *c, const char *path) {
    Info *info = malloc(sizeof(Info));
    return described(path, info) ? NULL : info;
}
Info *hdfsListDirectory(Connection *c, const char *path, int *count) {
    struct dirent **names;
    int all = scandir(local(path), &names, NULL, NULL);
    if (all < 0) return NULL;
    Info *infos = calloc(all, sizeof(Info));
    for (*count = 0; all--;) {
        char *name = names[all]->d_name;
        if (strcmp(name, ".") && strcmp(name, "..") && !described(joined(path, "/", name), infos + *count))
            ++*count;
    }
    errno = 0;
    return infos;
}
void *hdfsOpenFile(Connection *c, const char *path, int flags, int buffer, short copies, int block) {
    int file = open(local(path), flags & O_WRONLY ? flags | O_CREAT | O_TRUNC : flags, 0600);
    return file < 0 ? NULL : (void *)(intptr_t)file;
}
int hdfsCloseFile(Connection *c, void *f) { return close(descriptor(c, f)); }
int hdfsRead(Connection *c, void *f, void *to, int n) { return read(descriptor(c, f), to, n); }
int hdfsWrite(Connection *c, void *f, void *from, int n) { return write(descriptor(c, f), from, n); }
int hdfsSeek(Connection *c, void *f, int64_t to) { return -(lseek(descriptor(c, f), to, SEEK_SET) < 0); }
int64_t hdfsTell(Connection *c, void *f) { return lseek(descriptor(c, f), 0, SEEK_CUR); }
