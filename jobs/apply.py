"""Parse a large text or table: spark-submit jobs/apply.py INPUT... --model FILE --out DIR"""

import sys

from xproj.cli import main

main(["apply", *sys.argv[1:]])
