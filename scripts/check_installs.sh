#!/bin/sh
# Install xproj from each of these URLs, outside the checkout. Run the demo with no extra, and again
# as each is added.
set -eu
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
unset PYTHONPATH

for source in "$@"; do
    "${PYTHON:-python3}" -m venv --clear venv
    # Each extra, with a module that only it brings.
    for pair in : thot:thot hdfs:hdfs_native connect:grpc versification:machine spacy:spacy \
        encoder:transformers; do
        extra=${pair%:*} module=${pair#*:}
        if [ -n "$module" ] && venv/bin/python -c "import $module" 2>/dev/null; then
            echo "$module came without the extra $extra" >&2
            exit 1
        fi
        [ "$extra" != encoder ] || venv/bin/pip install --quiet "${TORCH:-torch}"
        venv/bin/pip install --quiet "xproj${extra:+[$extra]} @ $source"
        venv/bin/python -c "import ${module:-xproj}"
        rm -rf demo
        venv/bin/xproj demo --out demo >shown
        grep -q advmod shown
        echo "works: xproj${extra:+[$extra]} @ $source"
    done
done
