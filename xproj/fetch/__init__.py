"""Downloads of public corpora: OPUS, eBible, Glottolog, Universal Dependencies and WALS."""

UD_RELEASE = "2.17"
MAX_MEGABYTES = 300
NAME = r"[A-Za-z0-9][A-Za-z0-9_.-]*"  # of a corpus or a treebank, which goes into a file's name
