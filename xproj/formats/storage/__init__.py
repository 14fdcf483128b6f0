"""Files and folders, on this machine, HDFS or an object store."""
